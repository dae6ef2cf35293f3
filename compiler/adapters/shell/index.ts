// Shell scripts that call curl. A script is parsed and never run. Messages quote nothing from it but the names of
// variables and files, because a command line may hold a password.

import { parse } from "unbash";
import type { Place } from "../../diagnostics.js";
import type { Document } from "../../sources/document.js";
import { parseJson } from "../../sources/json.js";
import { unfilledError } from "../../sources/placeholders.js";
import {
  checkRequest,
  isPolicyPath,
  mentionsPolicyPath,
  SECURITY_API_SIGN,
  securityPathOf,
  securityPathStart,
} from "../../sources/requests.js";
import { attempt, type Source, SourceError } from "../../sources/source.js";
import { splice } from "../../sources/splice.js";
import { type Adapter, type Context, request, type Unwrapped } from "../adapter.js";
import { OTHER_SCRIPT_EXTENSION } from "../other-scripts.js";
import { type Input, ScriptWalker, type ShellCommand } from "./commands.js";
import { type CurlRequest, methodOf, readCurlArguments } from "./curl.js";
import { sliceOf, textOf, type Value } from "./words.js";

const OTHER_INTERPRETER = /^#!(?!.*\b(?:ba|da|a|k|z)?sh\b)/;
/** Commands that may show a URL without calling it. */
const PRINTERS = /^(?:echo|printf|cat|:|grep)$/;
/** The usual names of a script's own functions that print. */
const LOGGERS = /^(?:log(?:ger)?|(?:log_?)?(?:debug|info|warn|warning|error)|die)$/;
/** curl makes several URLs of `{a,b}` and `[1-3]`. */
const URL_PATTERN = /[{[]/;
/** A key that only the body of a role or a role mapping has. Its quotes may be escaped. */
const POLICY_BODY =
  /"(?:privileges|\w+_permissions|backend_roles|cluster|role_templates)\\?"\s*:\s*\[|"rules\\?"\s*:\s*\{/;
/** The rest of a path whose start is in a variable. */
const HIDDEN_POLICY_PATH = /\$\{?\w+\}?\/(?:role_mapping|rolesmapping|actiongroups|internalusers)\//;
/** YAML that the script writes to a file or gives to kubectl, or the tool that edits `users_roles`. */
const POLICY_OUTSIDE_REQUESTS =
  /^[^#\n]{0,200}?(?:[\s{](?:privileges|(?:cluster|index)_permissions|backend_roles|securityRole(?:s|Mappings)):|kind: Opensearch(?:Role|UserRoleBinding)|elasticsearch-users (?:useradd|roles)\b)/m;
const REPEATERS = ["xargs", "parallel", "find"];
const HAS_PASSWORD = /\/(?:user|internalusers|api_key)\//;
const IN_PASSWORD = /"(?:password|password_hash|hash)"\s{0,20}:\s{0,20}"[^"]*$/;
const WRITE_IT_OUT =
  "write the request as a plain curl command, or export the roles with `rolecast pull` and skip the script with `--exclude`";

export const shellScript: Adapter = {
  name: "shell script",
  acceptsFile: (name, text) =>
    /\.(?:ba|k|z)?sh$/i.test(name) || (text.startsWith("#!") && !OTHER_SCRIPT_EXTENSION.test(name)),
  sign: new RegExp(`${HIDDEN_POLICY_PATH.source}|\\belasticsearch-users (?:useradd|roles)\\b`),
  readFile(source, context) {
    const signs = [SECURITY_API_SIGN, POLICY_BODY, HIDDEN_POLICY_PATH, POLICY_OUTSIDE_REQUESTS];
    return signs.some((sign) => sign.test(source.text)) ? new ScriptReader(source, context).read() : [];
  },
};

class ScriptReader {
  readonly #source: Source;
  readonly #context: Context;
  readonly #walker: ScriptWalker;
  readonly #documents: Document[] = [];
  #isComplete = true;

  constructor(source: Source, context: Context) {
    this.#source = source;
    this.#context = context;
    this.#walker = new ScriptWalker(source, context.placeholders, (command) =>
      this.#attempt(() => this.#readCommand(command)),
    );
  }

  read(): Unwrapped[] {
    this.#attempt(() => this.#walk());
    this.#warnOfOtherPolicy();
    const unread = { part: "requests", reason: "rolecast could not read all of them", text: this.#source.text };
    return this.#isComplete ? this.#documents : [...this.#documents, unread];
  }

  #warnOfOtherPolicy(): void {
    const offset = this.#source.text.search(POLICY_OUTSIDE_REQUESTS);
    if (offset < 0) return;
    this.#isComplete = false;
    const message = "skipped this part of the script, although it may hold policy, because it is not a curl request";
    const help = "keep the policy in a file of its own, and have the script use that file";
    this.#context.report.warn(this.#source.placeAt(offset), "skipped-file", message, help);
  }

  #attempt(read: () => void): void {
    const { report } = this.#context;
    const isDone = report.entry("this request", () =>
      attempt(report, () => {
        read();
        return true;
      }),
    );
    this.#isComplete &&= isDone === true;
  }

  #walk(): void {
    const { text } = this.#source;
    const script = OTHER_INTERPRETER.test(text) ? undefined : parse(text);
    const [error] = script?.errors ?? [];
    if (script !== undefined && error === undefined) this.#walker.visit(script);
    else if (mentionsPolicyPath(text)) {
      const message = "this script calls the security API, but is not a valid shell script";
      throw new SourceError(this.#source.placeAt(error?.pos ?? 0), "bad-script", message, WRITE_IT_OUT);
    }
  }

  #readCommand(command: ShellCommand): void {
    const texts = command.words.map(textOf);
    const place = this.#source.placeAt(command.offset);
    const input = command.input && "text" in command.input ? textOf(command.input.text) : "";
    if (PRINTERS.test(texts[0] ?? "")) return;

    // It may come after `sudo`, `docker exec` or the like.
    const curlAt = texts.findIndex((text) => /(?:^|\/)curl(?:\.exe)?$/.test(text));
    if (curlAt >= 0) {
      const isRepeated = texts.slice(0, curlAt).some((text) => REPEATERS.includes(text));
      const dependsOn = isRepeated ? "a loop" : command.dependsOn;
      for (const each of readCurlArguments(command.words.slice(curlAt + 1))) {
        for (const url of each.urls) this.#readRequest(each, url, { ...command, dependsOn }, place);
      }
    } else if (!LOGGERS.test(texts[0] ?? "") && [...texts, input].some(mentionsPolicyPath)) {
      const message = "this command is given a path of the security API, and rolecast can follow only curl";
      throw new SourceError(place, "unsupported-request", message, WRITE_IT_OUT);
    }
  }

  #readRequest(curl: CurlRequest, url: Value, command: ShellCommand, place: Place): void {
    const method = methodOf(curl);
    const isMethodKnown = !curl.method?.some(({ unknown }) => unknown);
    if (isMethodKnown && (method === "GET" || method === "HEAD")) return;

    // The address may be any text, and a variable may hold the slash after it.
    const text = textOf(url).replace(/\}(?=_|api\/)/, "/");
    const start = securityPathStart(text);
    if (start < 0) {
      this.#checkHiddenPath(curl, url, place);
      return;
    }
    const path = securityPathOf(text);
    if (path === undefined) return;
    const pathValue = sliceOf(url, start, text.split("?", 1)[0].length);
    // Another security API matters only to a comparison, unless a variable hides which API it is.
    if (!isPolicyPath(path) && !/^[^$]*(?:security|api)\/\$/.test(path)) {
      this.#isComplete = false;
      return;
    }
    if (command.dependsOn !== undefined) throw dependencyError(command.dependsOn, place);
    this.#known([...(curl.method ?? []), ...pathValue], place);
    if (URL_PATTERN.test(textOf(pathValue))) throw dependencyError("a pattern in its URL", place);
    checkRequest(method, path, place);
    this.#documents.push(this.#documentOf(path, bodyOf(curl, command, place), command, place));
  }

  /** A variable may hide that a URL leads to the security API, so the body or the rest of the path has to tell. */
  #checkHiddenPath({ bodies }: CurlRequest, url: Value, place: Place): void {
    const shown = textOf(url.filter(({ unknown }) => unknown === undefined));
    const isOtherApi = /\/_\w/.test(shown);
    const isPolicy =
      HIDDEN_POLICY_PATH.test(textOf(url)) || bodies.some(({ value }) => POLICY_BODY.test(textOf(value)));
    // The first variable is often only the cluster's address.
    if (isPolicy && !isOtherApi) this.#known(url.toReversed(), place);
  }

  #documentOf(path: string, input: Input | undefined, command: ShellCommand, place: Place): Document {
    const { report, openReferred } = this.#context;
    if (input === undefined) throw dependencyError("the script's standard input", place);
    const text = "text" in input ? input.text : this.#walker.writtenFiles.get(textOf(input.file));
    if (text !== undefined) {
      const body = splice(this.#source, this.#known(HAS_PASSWORD.test(path) ? withoutPasswords(text) : text, place));
      return { ...request(path, parseJson(body, report)), isExpanded: true };
    }
    const file = textOf(this.#known("file" in input ? [...command.folder, ...input.file] : [], place));
    const body = openReferred(file);
    if (body !== undefined) return request(path, parseJson(body, report));
    const help = "rolecast looks for it by a relative path, from the script's folder";
    throw new SourceError(place, "missing-file", `cannot find \`${file}\`, the body of this request`, help);
  }

  /** Throws a `SourceError` if any part of the value is unknown. */
  #known(value: Value, place: Place): Value {
    for (const { unknown, offset } of value) {
      if (unknown === undefined) continue;
      if ("cause" in unknown) throw dependencyError(unknown.cause, place);
      throw unfilledError(this.#source.placeAt(offset), { kind: "shell", name: unknown.variable });
    }
    return value;
  }
}

function bodyOf({ bodies }: CurlRequest, command: ShellCommand, place: Place): Input | undefined {
  if (bodies.length !== 1) {
    const message = `this request has ${bodies.length === 0 ? "no body that rolecast can find" : "several bodies"}`;
    throw new SourceError(place, "unsupported-request", message, "give it one, with `-d`");
  }
  const [{ value, isFile }] = bodies;
  if (!isFile) return { text: value };
  return textOf(value) === "-" ? command.input : { file: value };
}

function dependencyError(cause: string, place: Place): SourceError {
  const message = `this request to the security API depends on ${cause}, and rolecast does not run scripts`;
  return new SourceError(place, "unsupported-request", message, WRITE_IT_OUT);
}

/** No decision needs a password, so a body may leave it to a variable or a command. */
function withoutPasswords(body: Value): Value {
  let before = "";
  return body.filter(({ text, unknown }) => {
    if (unknown !== undefined) return !IN_PASSWORD.test(before);
    before = (before + text).slice(-500);
    return true;
  });
}
