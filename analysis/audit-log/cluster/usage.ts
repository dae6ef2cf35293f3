// Asks a cluster about the requests behind one group of a report: how many, when, and with which ids.

import { isObject } from "../../../bindings/internal.js";
import { fieldsOf, REQUEST_KEYS } from "../fields.js";
import { formatTime } from "../times.js";
import { MAX_IDS, type Usage } from "../types.js";
import type { LogMapping } from "./mapping.js";
import type { Metric, Searches, Selection } from "./searches.js";

export interface Lines {
  readonly selection: Selection;
  readonly count: number;
}

/** Up to this many lines, request ids are paged through and counted exactly. Beyond it, the cluster estimates. */
const MAX_EXACT_LINES = 100_000;
/** The highest that the servers allow. */
const PRECISION = 40_000;
/** The servers refuse a query with more than 1,024 clauses by default. */
const MAX_CLAUSES = 900;
/** A request may have several lines. */
const SAMPLE_LINES = 5 * MAX_IDS;

export async function usageOfLines(searches: Searches, mapping: LogMapping, lines: readonly Lines[]): Promise<Usage> {
  const { time, requestIds } = mapping;
  const batches = inBatches(lines);
  const ids = new Set<string>();
  const times: number[] = [];
  for (const batch of batches) {
    const { hits, aggregations } = await searches.search<Record<string, Metric> | undefined>(batch, {
      size: ids.size < MAX_IDS ? SAMPLE_LINES : 0,
      _source: [...REQUEST_KEYS.opaqueId, ...REQUEST_KEYS.requestId],
      ...(time && { sort: [time], aggs: { first: { min: { field: time } }, last: { max: { field: time } } } }),
    });
    for (const { _source: source } of hits.hits) {
      const { opaqueId, requestId } = isObject(source) ? fieldsOf(source) : {};
      const id = opaqueId ?? requestId;
      if (typeof id === "string") ids.add(id);
    }
    times.push(...Object.values(aggregations ?? {}).flatMap(({ value }) => value ?? []));
  }

  const lineCount = lines.reduce((sum, { count }) => sum + count, 0);
  const countRequests = lineCount <= MAX_EXACT_LINES ? countExactly : estimate;
  return {
    requests: requestIds.length === 0 ? lineCount : await countRequests(searches, requestIds, batches),
    first: formatTime(Math.min(...times)),
    last: formatTime(Math.max(...times)),
    ids: [...ids].slice(0, MAX_IDS),
  };
}

/** A line without a request id counts as a request of its own. */
async function countExactly(
  searches: Searches,
  fields: readonly string[],
  batches: readonly Selection[],
): Promise<number> {
  const ids = new Set<unknown>();
  let withoutId = 0;
  for (const batch of batches) {
    for await (const { values, count } of searches.buckets(batch, fields)) {
      const id = values.find((value) => value !== null);
      if (id === undefined) withoutId += count;
      else ids.add(id);
    }
  }
  return ids.size + withoutId;
}

async function estimate(searches: Searches, fields: readonly string[], batches: readonly Selection[]): Promise<number> {
  const lacking = (count: number): unknown => ({
    bool: { must_not: fields.slice(0, count).map((field) => ({ exists: { field } })) },
  });
  const aggs: Record<string, unknown> = { withoutId: { filter: lacking(fields.length) } };
  for (const [position, field] of fields.entries()) {
    aggs[`f${position}`] = {
      filter: lacking(position),
      aggs: { ids: { cardinality: { field, precision_threshold: PRECISION } } },
    };
  }
  let requests = 0;
  for (const batch of batches) {
    const response = await searches.search<Record<string, { doc_count: number; ids?: Metric }>>(batch, { aggs });
    for (const { doc_count, ids } of Object.values(response.aggregations)) requests += ids?.value ?? doc_count;
  }
  return requests;
}

function inBatches(lines: readonly Lines[]): Selection[] {
  const batches: Selection[][] = [];
  let clauses = Number.POSITIVE_INFINITY;
  for (const { selection } of lines) {
    const more = selection.filter.length + selection.must_not.length;
    if (clauses + more > MAX_CLAUSES) {
      batches.push([]);
      clauses = 0;
    }
    batches.at(-1)?.push(selection);
    clauses += more;
  }
  return batches.map((batch) => ({ filter: [{ bool: { should: batch.map((bool) => ({ bool })) } }], must_not: [] }));
}
