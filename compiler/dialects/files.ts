// Picks out of a folder the files that may hold a policy, and parses them. A folder on a server also holds
// certificates, backups and other programs' settings; those are passed over, and so are their faults.

import type { Place } from "../diagnostics.js";
import { decode, startOf } from "../sources/decode.js";
import type { Document } from "../sources/document.js";
import { filesInManifest, type HeldFile } from "../sources/kubernetes.js";
import { baseName, isJsonOrConsole, parseSource } from "../sources/parse.js";
import type { PolicyFiles } from "../sources/policy-files.js";
import { Report } from "../sources/report.js";
import { hasSignsOfPolicy, roughText } from "../sources/signs.js";
import { attempt, Source, SourceError } from "../sources/source.js";

export interface ParsedFile {
  readonly file: string;
  /** The key in a Secret or ConfigMap. */
  readonly part?: string;
  /** The base name, or the key in a Secret or ConfigMap. */
  readonly name: string;
  /** Absent if the bytes are not text. */
  readonly source?: Source;
  readonly documents: readonly Document[];
  readonly faults: Report;
}

const DATA_EXTENSION = /\.(?:ya?ml|jsonc?)$/i;
/** Where people keep a console paste or a saved response. */
const NOTES_EXTENSION = /^[^.]*$|\.(?:txt|console|http|es)$/i;
const BACKUP = /(?:\.(?:bak|old|orig)|(?: -)? copy(?: \(?\d+\)?)?)\.\w+$/i;
const POLICY_NAME =
  /^(?:sg_|roles|role_mapping|action_?groups|tenants|internal_?users|(?:config|elasticsearch|opensearch)\.)/i;

/** Whether a file of this name is worth reading from a folder. */
export function mayHoldPolicy(file: string): boolean {
  const name = baseName(file);
  return !/^[.#~]/.test(name) && (DATA_EXTENSION.test(name) || NOTES_EXTENSION.test(name));
}

/** Whether the servers give this name to a file about access. */
export function hasPolicyName(name: string): boolean {
  return POLICY_NAME.test(name) && DATA_EXTENSION.test(name);
}

/** In the order of their names. A file that is given alone is read whatever its name. */
export function parseFiles(files: PolicyFiles, report: Report): ParsedFile[] {
  const names = Object.keys(files).sort();
  const isAlone = names.length === 1;
  return names.flatMap((file) => {
    const name = baseName(file);
    if (!isAlone && !mayHoldPolicy(name)) return [];
    if (!isAlone && BACKUP.test(name) && DATA_EXTENSION.test(name)) {
      report.warn(
        startOf(file),
        "backup-file",
        "passed over, as its name marks it as a backup",
        "rename it if it is not",
      );
      return [];
    }
    const open = (content: string | Uint8Array): Source => Source.ofFile(file, decode(file, content));
    const parsed = parseOne(name, () => files[file], open, isAlone, report);
    return parsed === undefined ? [] : unwrap({ ...parsed, file }, report);
  });
}

function parseOne(
  name: string,
  read: () => string | Uint8Array,
  open: (content: string | Uint8Array) => Source,
  isAlone: boolean,
  report: Report,
): Omit<ParsedFile, "file"> | undefined {
  const faults = new Report();
  const content = attempt(faults, read);
  const source = content === undefined ? undefined : attempt(faults, () => open(content));
  const isData = isAlone || DATA_EXTENSION.test(name);
  if (!isData && !isJsonOrConsole(source?.text ?? roughText(content))) return undefined;

  const documents = source === undefined ? [] : parseSource(name, source, faults);
  const matters = (): boolean => isAlone || hasPolicyName(name) || hasSignsOfPolicy(source?.text ?? roughText(content));
  const isTooLarge = faults.diagnostics.some(({ code }) => code === "limit-file-size");
  if (!faults.hasErrors || isTooLarge || content === undefined || matters()) return { name, source, documents, faults };
  const [fault] = faults.diagnostics;
  if (isData) report.warn(fault, "unreadable-file", `passed over, as it says nothing about access: ${fault.message}`);
  return undefined;
}

/** Puts the files that a Secret or ConfigMap holds in its stead. */
function unwrap(manifest: ParsedFile, report: Report): ParsedFile[] {
  const held = manifest.documents.map(({ root }) => filesInManifest(root));
  if (held.every((files) => files === undefined)) return [manifest];
  const lines = manifest.source?.text.split("\n") ?? [];
  const inner = held
    .flatMap((files) => files ?? [])
    .filter(({ name }) => mayHoldPolicy(name))
    .flatMap((file) => {
      const open = (content: string | Uint8Array): Source => openHeld(file, content, lines, manifest.source?.aliased);
      const parsed = parseOne(file.name, file.content, open, false, report);
      return parsed === undefined ? [] : { ...parsed, file: manifest.file, part: file.name };
    });
  return [{ ...manifest, documents: manifest.documents.filter((_, at) => held[at] === undefined) }, ...inner];
}

/** A line that stands as it is in the manifest, as in a `|` block, keeps its place. The others have that of the key. */
function openHeld(
  { name, place, keyPlace }: HeldFile,
  content: string | Uint8Array,
  manifestLines: readonly string[],
  aliased?: Source["aliased"],
): Source {
  let text: string;
  try {
    text = decode(name, content);
  } catch (fault) {
    throw fault instanceof SourceError
      ? new SourceError(keyPlace, fault.code, `in \`${name}\`, ${fault.message}`, fault.help)
      : fault;
  }
  const lines = text.split("\n");
  const indents = lines.map((line, at) => {
    const outer = manifestLines[place.line - 1 + at];
    return outer?.endsWith(line) ? outer.length - line.length : undefined;
  });
  const locate = (line: number, column: number): Place => {
    const indent = indents[line - 1];
    return indent === undefined ? keyPlace : { file: place.file, line: place.line + line - 1, column: indent + column };
  };
  return new Source(text, locate, aliased);
}
