// Finds the distinct lists in a field, without scripts, which many clusters do not allow.
// An aggregation gives a bucket for each value, not for each list. But a value that every document has is in every
// list, and the number of values in a bucket shows whether its documents have any other. Only the documents that are
// left need more searches: about two for each distinct list.

import { type Bucket, narrowed, type Searches, type Selection } from "./searches.js";

export interface DistinctList {
  readonly values: readonly string[];
  readonly selection: Selection;
  readonly count: number;
}

interface ValueCount {
  documents: number;
  /** Its documents have no other value than the common ones. */
  readonly isAlone: boolean;
}

/** `count` is the number of selected documents. */
export async function* distinctLists(
  searches: Searches,
  field: string,
  selection: Selection,
  count: number,
): AsyncGenerator<DistinctList> {
  const { common, varying } = await countValues(searches, field, selection, count);
  let rest = count;
  const done: string[] = [];
  const withNoneOf = (values: readonly string[]): Selection =>
    narrowed(selection, { must_not: values.length > 0 ? [{ terms: { [field]: [...values] } }] : [] });

  for (const [value, bucket] of varying) {
    // The lists that have been found account for all documents with this value.
    if (bucket.documents <= 0) continue;
    const hasValue = { filter: [{ term: { [field]: value } }] };
    rest -= bucket.documents;
    if (bucket.isAlone) {
      yield { values: [...common, value], selection: narrowed(selection, hasValue), count: bucket.documents };
      continue;
    }
    for await (const list of distinctLists(searches, field, narrowed(withNoneOf(done), hasValue), bucket.documents)) {
      discount(varying, list, value);
      yield list;
    }
    done.push(value);
  }
  if (rest > 0) yield { values: common, selection: withNoneOf([...varying.keys()]), count: rest };
}

/** Divides the values into those that every selected document has, and the others. */
async function countValues(
  searches: Searches,
  field: string,
  selection: Selection,
  count: number,
): Promise<{ common: string[]; varying: Map<string, ValueCount> }> {
  const buckets: Bucket[] = [];
  for await (const bucket of searches.buckets(selection, [field], { values: { value_count: { field } } })) {
    if (bucket.values[0] !== null) buckets.push(bucket);
  }
  const common = buckets.filter((bucket) => bucket.count >= count).map(({ values }) => String(values[0]));
  const varying = new Map<string, ValueCount>();
  for (const { values, count: documents, metrics } of buckets) {
    const isAlone = metrics.values?.value === documents * (common.length + 1);
    if (documents < count) varying.set(String(values[0]), { documents, isAlone });
  }
  return { common, varying };
}

/** A list that was found through one value also accounts for documents with its other values. */
function discount(varying: ReadonlyMap<string, ValueCount>, list: DistinctList, foundThrough: string): void {
  for (const value of list.values) {
    const counts = varying.get(value);
    if (counts && value !== foundThrough) counts.documents -= list.count;
  }
}
