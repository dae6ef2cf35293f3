// Bulk requests. The caller's own bytes are forwarded unless an item is refused or a name has to be filled in.

import type { Json, JsonObject } from "../../../bindings/index.js";
import type { Refusal } from "../../refusals/refusal.js";
import { type Bytes, joined, textOfBytes } from "../../request/body.js";
import type { Call } from "../../request/call.js";
import { withMember } from "../../request/json.js";
import { batchOperation, growth, isElasticsearch, ofType, shardWrite, type WriteKind } from "../checks.js";
import type { Batch, Check, Item, Operation } from "../operation.js";
import { scanDestinations } from "./scan.js";
import { type Destination, readWrites, type Write } from "./writes.js";

const encoder = new TextEncoder();

export function bulk(call: Call): Operation {
  return batchOperation(call, readBulk);
}

function readBulk(call: Call): Batch {
  const scanned = scanDestinations(call);
  // After a scan, the lines are read one by one only if an item is refused or has to be rewritten.
  let writes = scanned ? undefined : readWrites(call);
  const allWrites = (): Write[] => {
    writes ??= readWrites(call);
    return writes;
  };
  return {
    get items() {
      const checks = checksByDestination(call, destinationsOf(allWrites()));
      return allWrites().map((write) => new BulkItem(write, checks.get(write.destination) ?? [], call.bytes));
    },
    key: "items",
    empty: { errors: true, took: 0 },
    join: (newLines, positions) => bodyOf(newLines, positions, allWrites(), call.bytes),
    unchanged:
      writes && hasBlankLines(writes, call.bytes)
        ? undefined
        : unchangedBulk(call, checksByDestination(call, scanned ?? destinationsOf(allWrites()))),
  };
}

function destinationsOf(writes: readonly Write[]): Set<Destination> {
  return new Set(writes.map(({ destination }) => destination));
}

function hasBlankLines(writes: readonly Write[], bytes: Bytes): boolean {
  return writes.reduce((sum, { start, end }) => sum + end - start, 0) < bytes.length;
}

function unchangedBulk(call: Call, checks: ReadonlyMap<Destination, Check[]>): Batch["unchanged"] {
  let pathIndex: string | undefined;
  for (const { index, writtenIndex, refusal } of checks.keys()) {
    // Date math is always filled in here, so that the name that was checked is the name that is sent.
    if (refusal || index !== (writtenIndex ?? call.parts.index)) return undefined;
    if (writtenIndex === undefined) pathIndex = index;
  }
  const steps = Array.from(checks.values(), (each) => ({ checks: each }));
  return { steps, body: call.bytes, parts: { index: pathIndex } };
}

function checksByDestination(call: Call, destinations: ReadonlySet<Destination>): Map<Destination, Check[]> {
  const usable = [...destinations].filter(({ refusal }) => !refusal);
  const kindsByIndex = new Map<string, Set<WriteKind>>();
  for (const { index, kind } of usable) kindsByIndex.set(index, (kindsByIndex.get(index) ?? new Set()).add(kind));

  const checksOf = ({ kind, index, type, mayGrow }: Destination): Check[] => {
    // Outside Elasticsearch, one refused item fails all that go to its shard.
    const kinds = isElasticsearch(call) ? [kind] : [...(kindsByIndex.get(index) ?? [])];
    const writing = kinds.flatMap((each) => shardWrite(call, each, [index]));
    return [...writing, ...(mayGrow ? growth(call, [index]) : [])].map((check) => ofType(call, type, check));
  };
  return new Map(Array.from(destinations, (each) => [each, each.refusal ? [] : checksOf(each)]));
}

/** A class, since a body may have a million items and closures would triple their size. */
class BulkItem implements Item {
  readonly checks: readonly Check[];
  readonly refusal: Refusal | undefined;
  readonly #write: Write;
  readonly #bytes: Bytes;

  constructor(write: Write, checks: readonly Check[], bytes: Bytes) {
    this.checks = checks;
    this.refusal = write.destination.refusal;
    this.#write = write;
    this.#bytes = bytes;
  }

  /** Gives a new action line that names the index, or an empty text if the caller's line does so already. */
  write(): string {
    const { destination, start, documentStart } = this.#write;
    const { kind, index, writtenIndex } = destination;
    if (index === writtenIndex) return "";
    const line = textOfBytes(this.#bytes.subarray(start, documentStart - 1));
    return withMember(line, kind, (metadata = "{}") => withMember(metadata, "_index", () => JSON.stringify(index)));
  }

  failure(error: JsonObject, status: number): Json {
    const { destination, id } = this.#write;
    return { [destination.kind]: { _index: destination.index, _id: id, status, error } };
  }
}

/** Neighbouring items that keep their action lines are copied as one piece. */
function bodyOf(
  newLines: readonly string[],
  positions: readonly number[],
  writes: readonly Write[],
  bytes: Bytes,
): Bytes {
  const chunks: Bytes[] = [];
  let [from, to] = [0, 0];
  for (const [at, position] of positions.entries()) {
    const { start, documentStart, end } = writes[position];
    const newLine = newLines[at];
    if (newLine !== "" || start !== to) {
      chunks.push(bytes.subarray(from, to));
      if (newLine !== "") chunks.push(encoder.encode(`${newLine}\n`));
      from = newLine === "" ? start : documentStart;
    }
    to = end;
  }
  chunks.push(bytes.subarray(from, to));
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  return joined(chunks, length);
}
