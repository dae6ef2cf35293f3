// Walks a shell script in order, keeping its variables, and lists its simple commands with their expanded arguments.

import {
  type AndOr,
  type Assignment,
  type Command,
  forEachChild,
  type ParsedScript,
  type Pipeline,
  type Redirection,
  type SyntaxNode,
} from "unbash";
import { MAX_SCRIPT_ASSIGNMENTS } from "../../sources/limits.js";
import type { PlaceholderFiller } from "../../sources/placeholders.js";
import { type Source, SourceError } from "../../sources/source.js";
import { asUnknown, textOf, type Value, Words } from "./words.js";

export interface ShellCommand {
  readonly offset: number;
  /** The command's name and its arguments. */
  readonly words: readonly Value[];
  /** What it reads from standard input, if anything. */
  readonly input?: Input;
  /** What decides whether it runs, such as "a loop". Absent if it always runs. */
  readonly dependsOn?: string;
  /** The working folder, relative to the script's. */
  readonly folder: Value;
}

export type Input = { readonly text: Value } | { readonly file: Value };

const DECLARATIONS = ["export", "local", "readonly", "declare", "typeset"];
const READERS = ["read", "readarray", "mapfile", "getopts"];
const TESTS = ["[", "test", "grep", "false"];

export class ScriptWalker {
  /** The files that the script has written so far, by their paths as written. */
  readonly writtenFiles = new Map<string, Value>();
  readonly #source: Source;
  readonly #words: Words;
  readonly #onCommand: (command: ShellCommand) => void;
  /** The variables that some function sets. Any command may be a call of it. */
  readonly #setByFunctions = new Set<string>();
  readonly #functions = new Set<string>();
  #dependsOn: string | undefined;
  #folder: Value = [];
  #hasExited = false;
  #assignments = 0;

  constructor(source: Source, placeholders: PlaceholderFiller, onCommand: (command: ShellCommand) => void) {
    this.#words = new Words(source, placeholders, (script) => this.#substitute(script));
    this.#source = source;
    this.#onCommand = onCommand;
  }

  visit(node: SyntaxNode): void {
    if (this.#hasExited) return;
    const visitChildren = (): void => forEachChild(node, (child) => this.visit(child));
    if (node.type === "Command") this.#run(node);
    else if (node.type === "Pipeline") this.#runPipeline(node);
    else if (node.type === "AndOr") this.#runList(node);
    else if (node.type === "Subshell") this.#inSubshell(visitChildren);
    else if (node.type === "Word") this.#mention(this.#words.expand(node), node.pos);
    else if (node.type === "If") {
      // The first condition always runs.
      this.visit(node.clause);
      const branches = [node.then, ...node.elif, ...(node.else ? [node.else] : [])];
      for (const branch of branches) this.#depending("a condition", () => this.visit(branch));
    } else if (node.type === "Case") this.#depending("a condition", visitChildren);
    else if (node.type === "Function") {
      this.#functions.add(node.name.value);
      this.#depending("a function", () => this.visit(node.body));
    } else if (["For", "ArithmeticFor", "While", "Select"].includes(node.type)) {
      this.#depending("a loop", () => {
        if (node.type === "For" || node.type === "Select") this.#forget(node.name.value, "a loop");
        visitChildren();
      });
    } else if (!node.type.startsWith("Test")) visitChildren();
  }

  /** A word outside any command, such as an item of a loop, is shown as the argument of a command with no name. */
  #mention(value: Value, offset: number): void {
    this.#onCommand({ offset, words: [[], value], dependsOn: this.#dependsOn, folder: this.#folder });
  }

  #depending(cause: string, visit: () => void): void {
    const outer = this.#dependsOn;
    this.#dependsOn = outer === "a function" ? outer : cause;
    visit();
    this.#dependsOn = outer;
  }

  #inSubshell<T>(visit: () => T): T {
    const [variables, folder] = [this.#words.variables, this.#folder];
    this.#charge(variables.size);
    this.#words.variables = new Map(variables);
    const result = visit();
    [this.#words.variables, this.#folder, this.#hasExited] = [variables, folder, false];
    return result;
  }

  /** After `&&`, a command is taken to run, unless what comes before is a test. */
  #runList({ commands, operators }: AndOr): void {
    let isConditional = false;
    for (const [index, command] of commands.entries()) {
      isConditional ||= operators[index - 1] === "||";
      // A script that goes on after `x && exit` has not run the `exit`.
      const isExit = index > 0 && command.type === "Command" && command.name?.value === "exit";
      if (isConditional || isExit) this.#depending("a condition", () => this.visit(command));
      else this.visit(command);
      isConditional ||= isTest(command);
    }
  }

  #runPipeline({ commands }: Pipeline): void {
    let piped: Input | undefined;
    for (const command of commands) {
      const output = this.#inSubshell(() =>
        command.type === "Command" ? this.#run(command, piped) : this.visit(command),
      );
      piped = output ?? { text: asUnknown([{ text: "", offset: command.pos }], "a command's output") };
    }
  }

  /** The output of `$(...)` is known only where it is a here-document under `cat`. */
  #substitute(script: ParsedScript): Value | undefined {
    return this.#inSubshell(() => {
      const command = script.commands.length === 1 ? script.commands[0].command : undefined;
      if (command?.type !== "Command") return void this.visit(script);
      const output = this.#run(command);
      return command.name?.value === "cat" && output && "text" in output ? output.text : undefined;
    });
  }

  /** Gives what the command prints, if that is known. */
  #run(command: Command, piped?: Input): Input | undefined {
    const name = command.name?.value;
    const assignments = [...command.prefix, ...command.args].filter((each) => each.type === "Assignment");
    if (name === undefined || DECLARATIONS.includes(name)) {
      for (const assignment of assignments) this.#assign(assignment);
      return undefined;
    }
    const written = [command.name, ...command.args].filter((each) => each?.type === "Word");
    const words = written.flatMap((word) => this.#words.expandArgument(word));
    const input =
      command.redirects
        .map((redirect) => this.#inputOf(redirect))
        .filter(Boolean)
        .at(-1) ?? piped;
    this.#onCommand({ offset: command.pos, words, input, dependsOn: this.#dependsOn, folder: this.#folder });

    const output = outputOf(name, words.slice(1), input);
    this.#changeState(name, words.slice(1));
    this.#changeVariables(name, words.slice(1).map(textOf));
    for (const redirect of command.redirects) this.#recordWrite(redirect, output);
    return output;
  }

  #changeState(name: string, args: readonly Value[]): void {
    const texts = args.map(textOf);
    if (name === "exit" && this.#dependsOn === undefined) this.#hasExited = true;
    if (name === "cd" || name === "pushd") this.#changeFolder(args.at(-1) ?? []);
    if (name === "popd") this.#folder = asUnknown(this.#folder, "the working folder");
    const changesFiles =
      ["cp", "mv", "tee"].includes(name) || (name === "sed" && texts.some((text) => /^-i/.test(text)));
    const changed = changesFiles ? args.at(-1) : undefined;
    if (changed) this.writtenFiles.set(textOf(changed), asUnknown([{ ...changed[0], text: "" }], "a command's output"));
  }

  #changeVariables(name: string, args: readonly string[]): void {
    if (name === "unset") {
      for (const variable of args) this.#set(variable, [[]]);
    } else if (READERS.includes(name) || (name === "printf" && args[0] === "-v")) {
      this.#forgetAll(args, "a command's output");
    } else if (name === "source" || name === "." || name === "eval") {
      this.#forgetAll(this.#words.variables.keys(), `what \`${name}\` runs`);
    } else if (this.#functions.has(name)) {
      this.#forgetAll(this.#setByFunctions, "a function");
    }
  }

  #forgetAll(names: Iterable<string>, cause: string): void {
    for (const name of names) this.#forget(name, cause);
  }

  #changeFolder(target: Value): void {
    const isKnown = this.#dependsOn === undefined && /^[^-~/]/.test(textOf(target));
    const folder = [...this.#folder, ...target, { text: "/", offset: 0 }];
    this.#folder = isKnown ? folder : asUnknown(folder, "the working folder");
  }

  #inputOf(redirect: Redirection): Input | undefined {
    if (redirect.type === "HereDoc") return { text: this.#words.expandHereDocument(redirect) };
    if (redirect.target === undefined) return undefined;
    if (redirect.type === "HereString") return { text: this.#words.expand(redirect.target) };
    return redirect.operator === "<" ? { file: this.#words.expand(redirect.target) } : undefined;
  }

  #recordWrite(redirect: Redirection, output: Input | undefined): void {
    if (redirect.type !== "Redirect" || !redirect.operator.includes(">") || redirect.target === undefined) return;
    const isKnown = output && "text" in output && redirect.operator === ">" && !redirect.descriptor && !this.#dependsOn;
    const text = isKnown ? output.text : asUnknown([{ text: "", offset: redirect.pos }], "a command's output");
    this.writtenFiles.set(textOf(this.#words.expand(redirect.target)), text);
  }

  #assign({ name, value, append, index }: Assignment): void {
    const earlier = append ? (this.#words.variables.get(name) ?? []) : [];
    if (value.type === "ArrayValue") {
      this.#set(name, [...earlier, ...value.elements.flatMap((element) => this.#words.expandArgument(element))]);
    } else {
      this.#set(name, [[...(earlier[0] ?? []), ...this.#words.expand(value)]]);
    }
    if (index !== undefined) this.#forget(name, "an expansion that rolecast does not evaluate");
  }

  #set(name: string, values: readonly Value[]): void {
    this.#charge(1);
    const cause = this.#dependsOn;
    if (cause === "a function") this.#setByFunctions.add(name);
    this.#words.variables.set(name, cause === undefined ? values : values.map((value) => asUnknown(value, cause)));
  }

  /** Each subshell copies every variable, so a long script could otherwise take quadratic time. */
  #charge(assignments: number): void {
    this.#assignments += assignments;
    if (this.#assignments <= MAX_SCRIPT_ASSIGNMENTS) return;
    const message = `this script sets or copies variables more than the limit of ${MAX_SCRIPT_ASSIGNMENTS} times`;
    throw new SourceError(this.#source.placeAt(0), "limit-file-size", message, "split it into several scripts");
  }

  /** The text stays, so that a path of the security API in it is still noticed. */
  #forget(name: string, cause: string): void {
    const values = this.#words.variables.get(name) ?? [[{ text: `$${name}`, offset: 0 }]];
    this.#set(
      name,
      values.map((value) => asUnknown(value, cause)),
    );
  }
}

function isTest(node: SyntaxNode): boolean {
  if (node.type === "Pipeline") {
    return node.prefixes.some(({ type }) => type === "Negation") || node.commands.some(isTest);
  }
  if (node.type === "Command") return TESTS.includes(node.name?.value ?? "") || node.name?.parts !== undefined;
  return node.type === "TestCommand" || node.type === "ArithmeticCommand";
}

function outputOf(name: string, args: readonly Value[], input: Input | undefined): Input | undefined {
  const texts = args.map(textOf);
  if (name === "cat" && args.length <= 1) return args.length === 0 || texts[0] === "-" ? input : { file: args[0] };
  const printed = texts[0] === "-n" ? args.slice(1) : args;
  if (name === "echo" && printed.length === 1) return { text: printed[0] };
  if (name === "printf" && args.length === 2 && /^%s(?:\\n)?$/.test(texts[0])) return { text: args[1] };
  return undefined;
}
