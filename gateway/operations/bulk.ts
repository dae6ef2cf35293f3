// Bulk requests. Documents pass unread, as nothing in them says where they go.

import type { JsonObject } from "../../bindings/index.js";
import { malformed, quoted } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { allowKeys, isBlank, membersOf, objectAt, objectText, parseObject, stringAt, words } from "../request/json.js";
import { linesOf } from "../request/lines.js";
import { plainName } from "../request/names.js";
import { batchOperation, growth, isElasticsearch, ofType, shardWrite, type WriteKind } from "./checks.js";
import type { Batch, Check, Item, Operation } from "./operation.js";

const KINDS: readonly WriteKind[] = ["index", "create", "update", "delete"];

const METADATA_KEYS = words(`
  _id _index _source _type dynamic_templates if_primary_term if_seq_no require_alias require_data_stream
  retry_on_conflict routing version version_type
`);

interface Write {
  readonly kind: WriteKind;
  readonly index: string;
  readonly metadata: JsonObject;
  /** Its one or two lines, as they are forwarded. */
  readonly lines: string;
}

export function bulk(call: Call): Operation {
  return batchOperation(call, readBulk);
}

function readBulk(call: Call): Batch {
  const writes = readWrites(call);
  const checksOf = checksOfWrites(call, writes);
  const items = writes.map(
    (write): Item => ({
      checks: checksOf(write),
      write: () => write.lines,
      failure: (error) => ({
        [write.kind]: { _index: write.index, _id: write.metadata._id ?? null, status: 403, error },
      }),
    }),
  );
  return { items, key: "items", empty: { errors: true, took: 0 }, join: (shares) => shares.join("") };
}

function readWrites(call: Call): Write[] {
  const lines = linesOf(call.body);
  const writes: Write[] = [];
  for (let at = 0; at < lines.length; at++) {
    if (isBlank(lines[at])) continue;
    const { kind, index, metadata, lines: actionLine } = readAction(lines[at], call);
    const document = kind === "delete" ? undefined : (lines[++at] ?? "");
    if (document !== undefined && isBlank(document)) malformed(`line ${at + 1} of the bulk request must be a document`);
    writes.push({ kind, index, metadata, lines: document === undefined ? actionLine : `${actionLine}${document}\n` });
  }
  return writes.length > 0 ? writes : malformed("the bulk request has no items");
}

function readAction(line: string, call: Call): Write {
  const action = parseObject(line);
  const keys = Object.keys(action);
  const kind = KINDS.find((each) => each === keys[0]);
  if (kind === undefined || keys.length > 1) malformed(`${quoted(line)} is not one action of a bulk request`);
  const metadata = objectAt(action[kind], `[${kind}]`);
  allowKeys(metadata, METADATA_KEYS, "a bulk action");

  const index = plainName(metadata._index ?? call.parts.index);
  if (index === metadata._index) return { kind, index, metadata, lines: `${line}\n` };
  const members = membersOf(membersOf(line).get(kind) ?? "{}").set("_index", JSON.stringify(index));
  return { kind, index, metadata, lines: `{"${kind}":${objectText(members)}}\n` };
}

/** Writes that are alike share one list of checks, which is judged once. */
function checksOfWrites(call: Call, writes: readonly Write[]): (write: Write) => Check[] {
  const kindsByIndex = new Map<string, Set<WriteKind>>();
  for (const { index, kind } of writes) kindsByIndex.set(index, (kindsByIndex.get(index) ?? new Set()).add(kind));

  const known = new Map<string, Check[]>();
  return ({ kind, index, metadata }) => {
    const type = metadata._type === undefined ? undefined : stringAt(metadata._type, "[_type]");
    const mayGrow = kind !== "delete" || "version_type" in metadata;
    const key = `${kind} ${index} ${mayGrow} ${type}`;
    // Outside Elasticsearch, one refused item fails all that go to its shard.
    const kinds = isElasticsearch(call) ? [kind] : [...(kindsByIndex.get(index) ?? [])];
    const checks =
      known.get(key) ??
      [...kinds.flatMap((each) => shardWrite(call, each, [index])), ...(mayGrow ? growth(call, [index]) : [])].map(
        (check) => ofType(call, type, check),
      );
    known.set(key, checks);
    return checks;
  };
}
