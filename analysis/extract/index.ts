// Makes a copy of a policy that can be shown to others: only the files that hold policy, as text and without secrets.
// The copy is compiled and compared with the original, so that it never gives other answers.

import { RolecastError } from "../../bindings/index.js";
import { type CompileOptions, PolicyError, type PolicyFiles } from "../../compiler/index.js";
import {
  commonFolder,
  decode,
  emit,
  type FileReport,
  hasSecurityName,
  tryReadPolicy,
  withOrigin,
} from "../../compiler/internal.js";
import { withoutSecrets } from "./secrets.js";
import { isWrapped, type PlainFile, unwrap } from "./unwrap.js";

export interface ExtractedPolicy {
  /** By their paths within the policy's folder. */
  readonly files: Record<string, string>;
  /** `env` has only the variables that these files still name. */
  readonly options: CompileOptions;
  /** The files that may bear on access, but that the compiler skipped. */
  readonly skipped: { readonly file: string; readonly reason: string }[];
}

type Reading = ReturnType<typeof tryReadPolicy>;

/** A policy with errors is copied too, unless the copy would lose them. Then it throws the `PolicyError`. */
export function extractPolicy(given: PolicyFiles, options: CompileOptions): ExtractedPolicy {
  const original = tryReadPolicy(given, options);
  const bytecode = original.model && emit(original.model);
  const compiledText = new TextDecoder().decode(bytecode);
  const plainFiles = plainFilesOf(given, original);
  const files = Object.fromEntries(plainFiles.map(({ name, text }) => [name, withoutSecrets(text, compiledText)]));
  const texts = Object.values(files);
  const env = Object.entries(options.env ?? {}).filter(([name]) => texts.some((text) => hasPlaceholder(text, name)));
  const copyOptions = { ...options, env: Object.fromEntries(env) };

  const copy = tryReadPolicy(withOrigin(files, { isFolder: texts.length > 1 }), copyOptions);
  if (bytecode === undefined) {
    if (texts.length === 0 || errorCodesOf(copy) !== errorCodesOf(original))
      throw new PolicyError(original.diagnostics);
  } else if (texts.length === 0) {
    const message = "every file was skipped, so there is no policy to show; `rolecast inspect --files` says why";
    throw new RolecastError("bad-request", message);
  } else if (copy.model === undefined || !areEqual(emit(copy.model), bytecode)) {
    const message =
      "this policy would mean something else without its secrets and the files around it; use plain policy files, such as those of `rolecast pull`";
    throw new RolecastError("bad-request", message);
  }
  const skipped = original.files.flatMap(({ key, skipped: reason, mayHoldPolicy }) =>
    reason !== undefined && mayHoldPolicy && !Object.hasOwn(files, key) ? [{ file: key, reason }] : [],
  );
  return { files, options: copyOptions, skipped };
}

function plainFilesOf(given: PolicyFiles, { files: reports, diagnostics }: Reading): PlainFile[] {
  const withErrors = new Set(diagnostics.filter(({ severity }) => severity === "error").map(({ file }) => file));
  const withParts = new Set(reports.filter(({ part }) => part !== undefined).map(({ file }) => file));
  // A file that cannot be parsed may be a wrapper, unless it has the name of a server's own file.
  const needsRepair = ({ file, key }: FileReport): boolean =>
    withErrors.has(file) && !withParts.has(file) && hasSecurityName(key.slice(key.lastIndexOf("/") + 1));
  const kept = reports.filter((report) => report.readAs !== undefined || needsRepair(report));
  const folder = commonFolder(Object.keys(given));

  return kept.flatMap((report) => {
    const name = report.file.slice(folder.length).replaceAll("\\", "/");
    return isWrapped(report) ? unwrap(name, report) : [{ name, text: textOf(report.file, given) }];
  });
}

/** A file that is not text becomes empty. The copy then lacks its error, which is thrown. */
function textOf(file: string, given: PolicyFiles): string {
  try {
    return decode(file, given[file]);
  } catch {
    return "";
  }
}

function hasPlaceholder(text: string, name: string): boolean {
  const placeholders = text.match(/\$\{[^{}\n]*\}|\{\{[^{}\n]*\}\}/g) ?? [];
  return placeholders.some((placeholder) => placeholder.split(/[\s${}:]+|env\w*\./).includes(name));
}

function areEqual(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((byte, offset) => byte === other[offset]);
}

function errorCodesOf({ diagnostics }: Reading): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return [...new Set(errors.map(({ code }) => code))].sort().join();
}
