// Bulk requests. The caller's own bytes are forwarded unless an item is refused or a name has to be filled in.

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
      return allWrites().map((write) => itemOf(write, checks.get(write.destination) ?? [], call.bytes));
    },
    key: "items",
    empty: { errors: true, took: 0 },
    join: (actionLines, positions) => bodyOf(actionLines, positions, allWrites(), call.bytes),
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

/** An item's share is its action line, which always names its index. */
function itemOf({ destination, id, start, documentStart }: Write, checks: Check[], bytes: Bytes): Item {
  const { kind, index, writtenIndex, refusal } = destination;
  return {
    checks,
    refusal,
    write() {
      const line = textOfBytes(bytes.subarray(start, documentStart - 1));
      if (index === writtenIndex) return line;
      return withMember(line, kind, (metadata = "{}") => withMember(metadata, "_index", () => JSON.stringify(index)));
    },
    failure: (error, status) => ({ [kind]: { _index: index, _id: id, status, error } }),
  };
}

function bodyOf(
  actionLines: readonly string[],
  positions: readonly number[],
  writes: readonly Write[],
  bytes: Bytes,
): Bytes {
  const chunks = positions.flatMap((position, at) => {
    const { documentStart, end } = writes[position];
    return [encoder.encode(`${actionLines[at]}\n`), bytes.subarray(documentStart, end)];
  });
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  return joined(chunks, length);
}
