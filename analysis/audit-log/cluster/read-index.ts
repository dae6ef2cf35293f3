// Has a cluster reduce the log that it stores to distinct checks. A paged composite aggregation groups the lines by
// their single values, and each group is then divided by its lists of roles and indices.

import { AuditLogError } from "../error.js";
import { checkKey, eventOf, hasIndices } from "../events.js";
import { CHECK_KEYS, fieldsFrom } from "../fields.js";
import { checkDistinctCount } from "../limits.js";
import { LineCounts } from "../line-counts.js";
import type { AuditLog, LoggedCheck, LogIndex, ReadOptions } from "../types.js";
import { distinctLists } from "./distinct-lists.js";
import { type LogMapping, type MappedKey, readMapping } from "./mapping.js";
import { type Bucket, type Metric, narrowed, Searches, type Selection } from "./searches.js";
import { type Lines, usageOfLines } from "./usage.js";

/** Lines that have the same value under each of these keys. */
interface Group extends Lines {
  readonly values: ReadonlyMap<string, unknown>;
}

const EVERYTHING: Selection = { filter: [], must_not: [] };
const INDEX_KEYS: readonly string[] = [...CHECK_KEYS.indices, ...CHECK_KEYS.resolved];

export async function readIndex(source: LogIndex, options: ReadOptions): Promise<AuditLog> {
  const searches = new Searches(source);
  const mapping = await readMapping(searches, source.index, options.readsAddresses);
  const { scalars, time } = mapping;
  const period = await selectPeriod(searches, mapping, options);
  const counts = new LineCounts();
  counts.outsidePeriod = period.outside;

  const found = new Map<string, { check: LoggedCheck; lines: Lines[] }>();
  const fields = scalars.map(({ field }) => field);
  const metrics = time ? { first: { min: { field: time } }, last: { max: { field: time } } } : {};
  for await (const bucket of searches.buckets(period.selection, fields, metrics)) {
    const whole = groupOf(bucket, scalars, period.selection);
    const event = eventOf(fieldsFrom(whole.values), options.readsAddresses);
    if (typeof event === "string") {
      counts[event === "url" ? "other" : event] += bucket.count;
      continue;
    }
    counts.first = Math.min(counts.first, bucket.metrics.first?.value ?? counts.first);
    counts.last = Math.max(counts.last, bucket.metrics.last?.value ?? counts.last);

    const lists = mapping.lists.filter(({ key }) => hasIndices(event.action) || !INDEX_KEYS.includes(key));
    for await (const group of divide(searches, whole, lists)) {
      // The lists are lists of strings, so adding them cannot turn a check into anything else.
      const check = eventOf(fieldsFrom(group.values), options.readsAddresses) as LoggedCheck;
      const key = checkKey(check);
      checkDistinctCount(found.size);
      const entry = found.get(key) ?? { check, lines: [] };
      found.set(key, entry);
      entry.lines.push({ selection: group.selection, count: group.count });
      counts[check.isGranted ? "granted" : "refused"] += group.count;
      options.onProgress?.(counts.lines);
    }
  }

  const linesOf = new Map([...found.values()].map(({ check, lines }) => [check, lines]));
  return {
    checks: [...linesOf.keys()],
    summary: counts.summarize(linesOf.size),
    usageOf: (checks) =>
      usageOfLines(
        searches,
        mapping,
        checks.flatMap((check) => linesOf.get(check) ?? []),
      ),
  };
}

/** The period ends at the newest line at the latest, so that lines that arrive meanwhile do not upset the counts. */
async function selectPeriod(
  searches: Searches,
  { time }: LogMapping,
  { since, until }: ReadOptions,
): Promise<{ selection: Selection; outside: number }> {
  if (time === undefined) {
    if (!since && !until) return { selection: EVERYTHING, outside: 0 };
    throw new AuditLogError("the log's index has no date field to select a period by", "map `@timestamp` as a date");
  }
  const aggs = { newest: { max: { field: time } } };
  const newest = (await searches.search<{ newest: Metric }>(EVERYTHING, { aggs })).aggregations.newest.value ?? 0;
  const range = (bounds: object): Selection["filter"][number] => ({
    range: { [time]: { ...bounds, format: "epoch_millis" } },
  });
  const outside = [
    ...(since ? [range({ lt: since.getTime() })] : []),
    ...(until ? [range({ gte: until.getTime() })] : []),
  ];
  return {
    selection: { filter: [], must_not: [...outside, range({ gt: Math.ceil(newest) })] },
    outside: outside.length > 0 ? await searches.count({ filter: [{ bool: { should: outside } }], must_not: [] }) : 0,
  };
}

function groupOf({ values, count }: Bucket, scalars: readonly MappedKey[], period: Selection): Group {
  const pairs = scalars.map((scalar, position) => ({ ...scalar, value: values[position] }));
  const selection = narrowed(period, {
    filter: pairs.filter(({ value }) => value !== null).map(({ field, value }) => ({ term: { [field]: value } })),
    must_not: pairs.filter(({ value }) => value === null).map(({ field }) => ({ exists: { field } })),
  });
  return { selection, count, values: new Map(pairs.map(({ key, value }) => [key, value])) };
}

async function* divide(searches: Searches, group: Group, lists: readonly MappedKey[]): AsyncGenerator<Group> {
  if (lists.length === 0) return yield group;
  const [{ key, field }, ...others] = lists;
  for await (const { values, selection, count } of distinctLists(searches, field, group.selection, group.count)) {
    const withList = new Map(group.values).set(key, values.length > 0 ? values : undefined);
    yield* divide(searches, { selection, count, values: withList }, others);
  }
}
