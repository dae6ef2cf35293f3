// Searches the index that holds a log. A partial response is an error, because it would hide traffic.

import { isObject } from "../../../bindings/internal.js";
import { AuditLogError } from "../error.js";
import type { LogIndex } from "../types.js";

export type Query = Readonly<Record<string, unknown>>;

/** The documents that match all of `filter` and none of `must_not`. */
export interface Selection {
  readonly filter: readonly Query[];
  readonly must_not: readonly Query[];
}

export interface Metric {
  readonly value: number | null;
}

export interface Bucket {
  /** One value for each field, in order. Null where the documents lack the field. */
  readonly values: readonly unknown[];
  readonly count: number;
  readonly metrics: Readonly<Record<string, Metric | undefined>>;
}

export interface SearchResponse<Aggregations> {
  readonly hits: { readonly total: number | { value: number }; readonly hits: readonly { _source?: unknown }[] };
  readonly aggregations: Aggregations;
}

interface Page {
  readonly after_key?: unknown;
  readonly buckets: readonly (Bucket["metrics"] & { key: Record<string, unknown>; doc_count: number })[];
}

const PAGE_SIZE = 1000;

export function narrowed(selection: Selection, more: Partial<Selection>): Selection {
  return {
    filter: [...selection.filter, ...(more.filter ?? [])],
    must_not: [...selection.must_not, ...(more.must_not ?? [])],
  };
}

export class Searches {
  readonly #source: LogIndex;
  readonly #path: string;

  constructor(source: LogIndex) {
    this.#source = source;
    this.#path = `/${encodeURIComponent(source.index)}`;
  }

  /** The `fields` of the field capabilities API. */
  async capabilities(fields: readonly string[]): Promise<Record<string, unknown>> {
    const response = await this.#source.request(`${this.#path}/_field_caps?fields=${fields.map(encodeURIComponent)}`);
    return isObject(response) && isObject(response.fields) ? response.fields : {};
  }

  async search<Aggregations>(selection: Selection, body: Query): Promise<SearchResponse<Aggregations>> {
    const path = `${this.#path}/_search?allow_partial_search_results=false`;
    const response = await this.#source.request(path, { size: 0, query: { bool: selection }, ...body });
    if (!isObject(response) || !isObject(response.hits) || (body.aggs && !isObject(response.aggregations))) {
      throw new AuditLogError(`the search of \`${this.#source.index}\` did not return a search response`);
    }
    if (response.timed_out === true || (isObject(response._shards) && response._shards.failed)) {
      const help = "try again when all shards are available, or select a shorter period";
      throw new AuditLogError(`the search of \`${this.#source.index}\` returned only a part of the log`, help);
    }
    return response as unknown as SearchResponse<Aggregations>;
  }

  async count(selection: Selection): Promise<number> {
    const { total } = (await this.search(selection, { track_total_hits: true })).hits;
    return typeof total === "number" ? total : total.value;
  }

  /** Pages through a composite aggregation. A document with a list is in one bucket for each of its values. */
  async *buckets(selection: Selection, fields: readonly string[], metrics: Query = {}): AsyncGenerator<Bucket> {
    const sources = fields.map((field, position) => ({ [`f${position}`]: { terms: { field, missing_bucket: true } } }));
    let after: unknown;
    do {
      const aggs = { page: { composite: { size: PAGE_SIZE, sources, after }, aggs: metrics } };
      const { page } = (await this.search<{ page: Page }>(selection, { aggs })).aggregations;
      for (const bucket of page.buckets) {
        yield {
          values: fields.map((_, position) => bucket.key[`f${position}`]),
          count: bucket.doc_count,
          metrics: bucket,
        };
      }
      after = page.buckets.length === PAGE_SIZE ? page.after_key : undefined;
    } while (after !== undefined);
  }
}
