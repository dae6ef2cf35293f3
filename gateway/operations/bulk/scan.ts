// The fast way through a bulk body. The byte scanner finds which action lines are alike, and only the first of each
// sort is parsed. For anything unusual it gives up, and `readWrites` reads the whole body.

import { LineScanner, VALUE_ABSENT, VALUE_OBJECT, VALUE_TEXT } from "../../../bindings/internal.js";
import { maxBulkLines } from "../../refusals/limits.js";
import { type Bytes, textOfBytes } from "../../request/body.js";
import type { Call } from "../../request/call.js";
import { type Destination, isBlankLine, KINDS, NEWLINE, readAction } from "./writes.js";

/** The keys that `readAction` makes a destination from, beside `_index`. */
const DECIDING_KEYS = ["_type", "pipeline", "version_type"];
/** Any other key makes a line unusual. */
const OTHER_KEYS = ["_id", "if_primary_term", "if_seq_no", "require_alias", "retry_on_conflict", "routing", "version"];

const OPENING_BRACE = 0x7b;
const OPENING_BRACKET = 0x5b;

/** The scanner's numbers for the fields of one kind of action. */
interface ActionFields {
  readonly action: number;
  readonly index: number;
  readonly deciding: readonly number[];
  readonly others: readonly number[];
  readonly hasDocument: boolean;
}

let shared: { scanner: LineScanner; actions: readonly ActionFields[] } | undefined;

/** The distinct destinations in their order, or undefined unless every line is usual and none is blank. */
export function scanDestinations(call: Call): Set<Destination> | undefined {
  if (call.bytes.at(-1) !== NEWLINE) return undefined;
  shared ??= newScanner();
  const { scanner, actions } = shared;
  scanner.open(call.bytes);
  try {
    return scanLines(scanner, actions, call);
  } finally {
    scanner.open();
  }
}

function scanLines(scanner: LineScanner, actions: readonly ActionFields[], call: Call): Set<Destination> | undefined {
  const { bytes } = call;
  const known = new Map<string, Destination>();
  const seen = actions.map(() => new Set<string>());
  let linesLeft = maxBulkLines(call.maxBodyBytes);
  while (scanner.hasLine()) {
    const kind = scanner.scanLine() ? onlyKind(scanner, actions) : -1;
    if (kind < 0) return undefined;
    const fields = actions[kind];
    const key = destinationKey(scanner, fields, bytes);
    linesLeft -= fields.hasDocument ? 2 : 1;
    if (key === undefined || linesLeft < 0) return undefined;
    if (!seen[kind].has(key)) {
      seen[kind].add(key);
      readAction(textOfBytes(bytes.subarray(scanner.lineStart, scanner.lineEnd)), call, known);
    }

    if (!fields.hasDocument) continue;
    if (!scanner.hasLine()) return undefined;
    scanner.skipLine();
    if (isBlankLine(bytes, scanner.lineStart, scanner.lineEnd)) return undefined;
  }
  return new Set(known.values());
}

/** The place in `actions` of the line's one action, or -1. */
function onlyKind(scanner: LineScanner, actions: readonly ActionFields[]): number {
  let found = -1;
  for (let kind = 0; kind < actions.length; kind++) {
    const value = scanner.kind(actions[kind].action);
    if (value === VALUE_ABSENT) continue;
    if (value !== VALUE_OBJECT || found >= 0) return -1;
    found = kind;
  }
  return found;
}

/** A text that only lines with the same destination share. Undefined if the line is unusual. */
function destinationKey(scanner: LineScanner, fields: ActionFields, bytes: Bytes): string | undefined {
  for (const field of fields.others) {
    const kind = scanner.kind(field);
    if (kind === VALUE_ABSENT || kind === VALUE_TEXT) continue;
    // The scanner does not look for repeated keys inside a value.
    const first = bytes[scanner.start(field)];
    if (first === OPENING_BRACE || first === OPENING_BRACKET) return undefined;
  }
  // Most lines have only a plain `_index`. It holds no quote and no line feed, so it is never taken for a longer key.
  let key = scanner.kind(fields.index) === VALUE_TEXT ? scanner.text(fields.index) : keyPart(scanner, fields.index);
  for (const field of fields.deciding) if (scanner.kind(field) !== VALUE_ABSENT) key += keyPart(scanner, field);
  return key;
}

function keyPart(scanner: LineScanner, field: number): string {
  const kind = scanner.kind(field);
  return kind === VALUE_ABSENT ? "\n" : `\n${field} ${kind} ${scanner.text(field)}`;
}

function newScanner(): NonNullable<typeof shared> {
  const keys = ["_index", ...DECIDING_KEYS, ...OTHER_KEYS];
  const fields = KINDS.flatMap((kind) => keys.map((key) => `${kind}.${key}`));
  const scanner = new LineScanner({ fields, unknownKeys: "unusual" });
  const actions = KINDS.map((kind) => ({
    action: scanner.field(kind),
    index: scanner.field(`${kind}._index`),
    deciding: DECIDING_KEYS.map((key) => scanner.field(`${kind}.${key}`)),
    others: OTHER_KEYS.map((key) => scanner.field(`${kind}.${key}`)),
    hasDocument: kind !== "delete",
  }));
  return { scanner, actions };
}
