// Reduces log lines to distinct checks, each with its requests, its first and last time, and a sample of ids.

import { seriesKey } from "../dated-names.js";
import { checkKey, eventOf, type LogEvent, shownIndices } from "../events.js";
import type { Fields } from "../fields.js";
import { checkDistinctCount } from "../limits.js";
import { LineCounts } from "../line-counts.js";
import { formatTime } from "../times.js";
import { type AuditLog, type LoggedCheck, MAX_IDS, type ReadOptions, type UrlIndices, type Usage } from "../types.js";
import { dependsOnUrl, indicesOfUrl } from "../urls.js";
import { RecentRequests, type RequestHash } from "./recent-requests.js";
import { type Combination, RequestCounts } from "./request-counts.js";

export interface Tally {
  readonly check: LoggedCheck;
  readonly combination: Combination;
  readonly dependsOnUrl: boolean;
  /** The same check under each URL that it has had. */
  byUrl: Map<number, Tally> | undefined;
  first: number;
  last: number;
  readonly ids: string[];
}

/** What the fields in `CHECK_KEYS` say about a line. A reader may cache it for lines that have the same values. */
export type LineKind = Tally | Exclude<LogEvent, LoggedCheck>;

/** The rest of a line. Each part is only read if it is needed. */
export interface LineDetails {
  time(): number;
  request(): RequestHash;
  text(field: "opaqueId" | "requestId" | "path" | "query"): unknown;
}

export class Collector {
  readonly counts = new LineCounts();
  readonly #readsAddresses: boolean;
  readonly #since: number;
  readonly #until: number;
  readonly #tallies = new Map<string, Tally>();
  readonly #requests = new RequestCounts();
  readonly #urls: UrlIndices[] = [];
  readonly #urlNumbers = new Map<string, number>();
  /** For each recent request, the number of its URL plus one. */
  readonly #recentUrls = new RecentRequests();

  constructor({ since, until, readsAddresses }: ReadOptions) {
    this.#readsAddresses = readsAddresses;
    this.#since = since?.getTime() ?? Number.NEGATIVE_INFINITY;
    this.#until = until?.getTime() ?? Number.POSITIVE_INFINITY;
  }

  kindOf(fields: Fields): LineKind {
    const event = eventOf(fields, this.#readsAddresses);
    return typeof event === "string" ? event : this.#tallyOf(event);
  }

  add(kind: Exclude<LineKind, "damaged">, line: LineDetails): void {
    if (typeof kind !== "string") this.#addCheck(kind, line);
    else if (kind === "foreign") this.counts.foreign++;
    else {
      this.counts.other++;
      if (kind === "url") this.#addUrl(line);
    }
  }

  finish(): AuditLog {
    // A check has no ids if all its lines were outside the period, or were counted under a URL.
    const tallies = [...this.#tallies.values()].filter(({ ids }) => ids.length > 0);
    const byCheck = new Map(tallies.map((tally) => [tally.check, tally]));
    return {
      checks: [...byCheck.keys()],
      summary: this.counts.summarize(tallies.length),
      usageOf: async (checks) => this.#usageOf(checks.flatMap((check) => byCheck.get(check) ?? [])),
    };
  }

  #addCheck(found: Tally, line: LineDetails): void {
    const { counts } = this;
    // A line without a time fails both comparisons, and so belongs to every period.
    const time = line.time();
    if (time < this.#since || time >= this.#until) {
      counts.outsidePeriod++;
      return;
    }
    const request = line.request();
    const tally = this.#urls.length > 0 ? this.#withUrl(found, request) : found;
    if (tally.check.isGranted) counts.granted++;
    else counts.refused++;
    if (time < tally.first) tally.first = time;
    if (time > tally.last) tally.last = time;
    if (time < counts.first) counts.first = time;
    if (time > counts.last) counts.last = time;

    if (this.#requests.add(tally.combination, request) && tally.ids.length < MAX_IDS) {
      const id = line.text("opaqueId") ?? line.text("requestId");
      tally.ids.push(typeof id === "string" ? id : "");
    }
  }

  #addUrl(line: LineDetails): void {
    const request = line.request();
    const url = indicesOfUrl(line.text("path"), line.text("query"));
    if (url === undefined || !request.isPresent) return;
    checkDistinctCount(this.#urls.length);
    const key = `${url.ignoresUnavailable} ${url.terms}`;
    const number = this.#urlNumbers.get(key) ?? this.#urls.push(url) - 1;
    this.#urlNumbers.set(key, number);
    this.#recentUrls.set(request, 0, number + 1);
  }

  #withUrl(tally: Tally, request: RequestHash): Tally {
    const number = tally.dependsOnUrl && request.isPresent ? this.#recentUrls.get(request, 0) - 1 : -1;
    if (number < 0) return tally;
    tally.byUrl ??= new Map();
    const variant = tally.byUrl.get(number) ?? this.#tallyOf({ ...tally.check, url: this.#urls[number] });
    tally.byUrl.set(number, variant);
    return variant;
  }

  #tallyOf(check: LoggedCheck): Tally {
    const key = checkKey(check);
    const known = this.#tallies.get(key);
    if (known) return known;
    checkDistinctCount(this.#tallies.size);
    const tally = {
      check,
      combination: this.#requests.addCheck(JSON.stringify([check.user, check.action, seriesKey(shownIndices(check))])),
      dependsOnUrl: dependsOnUrl(check),
      byUrl: undefined,
      first: Number.POSITIVE_INFINITY,
      last: Number.NEGATIVE_INFINITY,
      ids: [],
    };
    this.#tallies.set(key, tally);
    return tally;
  }

  #usageOf(tallies: readonly Tally[]): Usage {
    const ids = new Set<string>();
    for (const tally of tallies) {
      if (ids.size < MAX_IDS) for (const id of tally.ids) if (id !== "") ids.add(id);
    }
    return {
      requests: this.#requests.requestsWith(tallies.map(({ combination }) => combination)),
      first: formatTime(tallies.reduce((time, { first }) => Math.min(time, first), Number.POSITIVE_INFINITY)),
      last: formatTime(tallies.reduce((time, { last }) => Math.max(time, last), Number.NEGATIVE_INFINITY)),
      ids: [...ids].slice(0, MAX_IDS),
    };
  }
}
