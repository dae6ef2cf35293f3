// Reads the action lines of a bulk request. This is the one definition of a valid bulk body.
// Documents are never decoded, since nothing in them says where they go.

import { type Json, RolecastError } from "../../../bindings/index.js";
import { maxBulkLines, overLimit } from "../../refusals/limits.js";
import { malformed, orRefusal, quoted, Refusal } from "../../refusals/refusal.js";
import { type Bytes, textOfBytes } from "../../request/body.js";
import { type Call, demandPipeline } from "../../request/call.js";
import { allowKeys, objectAt, parseObject, stringAt, words } from "../../request/json.js";
import { plainName } from "../../request/names.js";
import type { WriteKind } from "../checks.js";

export const KINDS: readonly WriteKind[] = ["index", "create", "update", "delete"];

const METADATA_KEYS = words(`
  _id _index _source _type dynamic_templates if_primary_term if_seq_no pipeline require_alias require_data_stream
  retry_on_conflict routing version version_type
`);

export const NEWLINE = 0x0a;

/** All that decides whether a write is allowed. */
export interface Destination {
  readonly kind: WriteKind;
  /** With its date math filled in. */
  readonly index: string;
  /** The action line's own `_index`, if it has one. */
  readonly writtenIndex: string | undefined;
  readonly type: string | undefined;
  /** It may create the index or add fields. A delete does so only with an external version. */
  readonly mayGrow: boolean;
  /** Why this item fails whatever the policy says. The others go on, as they do on the servers. */
  readonly refusal?: Refusal;
}

export interface Write {
  readonly destination: Destination;
  readonly id: Json;
  /** The action line is from `start` to `documentStart`, and its document from there to `end`, with their newlines. */
  readonly start: number;
  readonly documentStart: number;
  readonly end: number;
}

export function readWrites(call: Call): Write[] {
  const { bytes } = call;
  if (bytes.at(-1) !== NEWLINE) malformed("the body must end with a newline");
  const maxLines = maxBulkLines(call.maxBodyBytes);
  const known = new Map<string, Destination>();
  const writes: Write[] = [];
  let lineCount = 0;
  const endOfLine = (start: number): number => {
    if (++lineCount > maxLines) overLimit("the body", maxLines, "lines");
    return start < bytes.length ? bytes.indexOf(NEWLINE, start) + 1 : start;
  };

  for (let start = 0, end = 0; start < bytes.length; start = end) {
    const documentStart = endOfLine(start);
    end = documentStart;
    if (isBlankLine(bytes, start, end)) continue;
    const { destination, id } = readAction(textOfBytes(bytes.subarray(start, end - 1)), call, known);
    if (destination.kind !== "delete") {
      end = endOfLine(documentStart);
      if (isBlankLine(bytes, documentStart, end)) malformed(`line ${lineCount} of the bulk request must be a document`);
    }
    writes.push({ destination, id, start, documentStart, end });
  }
  return writes.length > 0 ? writes : malformed("the bulk request has no items");
}

/** Writes that are alike get the same `Destination` from `known`. */
export function readAction(
  line: string,
  call: Call,
  known: Map<string, Destination>,
): Pick<Write, "destination" | "id"> {
  const action = parseObject(line);
  const keys = Object.keys(action);
  const kind = KINDS.find((each) => each === keys[0]);
  if (kind === undefined || keys.length > 1) malformed(`${quoted(line)} is not one action of a bulk request`);
  const metadata = objectAt(action[kind], `[${kind}]`);
  allowKeys(metadata, METADATA_KEYS, "a bulk action");

  const writtenIndex = optionalString(metadata._index, "an index name");
  const type = optionalString(metadata._type, "[_type]");
  const pipeline = optionalString(metadata.pipeline, "a pipeline");
  const mayGrow = kind !== "delete" || "version_type" in metadata;
  const key = JSON.stringify([kind, writtenIndex, type, pipeline, mayGrow]);
  let destination = known.get(key);
  if (!destination) {
    const name = writtenIndex ?? call.parts.index ?? malformed("an item of the bulk request names no index");
    const index = orRefusal(() => usableIndex(name, pipeline, call));
    const common = { kind, writtenIndex, type, mayGrow };
    destination = index instanceof Refusal ? { ...common, index: name, refusal: index } : { ...common, index };
    known.set(key, destination);
  }
  return { destination, id: metadata._id ?? null };
}

export function isBlankLine(bytes: Bytes, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte !== 0x20 && byte !== 0x09 && byte !== 0x0d && byte !== NEWLINE) return false;
  }
  return true;
}

function usableIndex(name: string, pipeline: string | undefined, call: Call): string {
  if (pipeline !== undefined) demandPipeline(call, pipeline);
  try {
    return plainName(name);
  } catch (error) {
    if (!(error instanceof RolecastError)) throw error;
    const reason = `Invalid index name ${quoted(name)}: ${error.message}`;
    throw new Refusal("bad-request", 400, "invalid_index_name_exception", reason);
  }
}

/** The servers read a null as a missing key, and Logstash sends them. */
function optionalString(value: Json | undefined, what: string): string | undefined {
  return value === undefined || value === null ? undefined : stringAt(value, what);
}
