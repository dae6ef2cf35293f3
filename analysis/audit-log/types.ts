// An audit log, reduced to its distinct checks.

/** A log's bytes or text, whole or in chunks. A chunk may end anywhere, and its buffer may be reused for the next. */
export type LogContent = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Logs by file name. */
export type LogFiles = Readonly<Record<string, LogContent>>;

/** Logs that a cluster stores, and reduces for us. */
export interface LogIndex {
  /** An index pattern, such as `security-auditlog-*`. */
  readonly index: string;
  /** Sends a GET, or a POST if there is a body, and returns the parsed response. It must throw on an error status. */
  readonly request: (path: string, body?: unknown) => Promise<unknown>;
}

export interface LogOptions {
  /** Skip lines before this time. */
  readonly since?: Date;
  /** Skip lines at or after this time. */
  readonly until?: Date;
  /** Called from time to time with the number of lines read so far. */
  readonly onProgress?: (lines: number) => void;
}

export interface LogSummary {
  /** Each line is counted in one of the five numbers below. Blank lines are not counted. */
  readonly lines: number;
  readonly granted: number;
  readonly refused: number;
  /** Other events, and checks that only repeat an earlier one. */
  readonly skipped: number;
  readonly outside_period: number;
  readonly damaged: number;
  /** Where the first ten damaged lines are. */
  readonly damaged_lines: readonly { readonly file: string; readonly line: number }[];
  readonly distinct_checks: number;
  /** The times of the first and last check, in ISO 8601. Null if no line has a time. */
  readonly first: string | null;
  readonly last: string | null;
}

/** Search Guard writes the same fields as OpenSearch. */
export type LogFormat = "elasticsearch" | "opensearch";

/** Everything on a line that the server's decision depended on. Lists are sorted and have no repeats. */
export interface LoggedCheck {
  readonly format: LogFormat;
  readonly isGranted: boolean;
  readonly user: string;
  /** All the user's roles, if the line lists them. */
  readonly roles?: readonly string[];
  /** The roles that the user holds without a mapping, if the line lists them. */
  readonly directRoles?: readonly string[];
  /** The client's address. It is only read for a policy that maps roles by address. */
  readonly address?: string;
  readonly usesApiKey: boolean;
  /** Present if the check is whether the user may run as this other user. */
  readonly runAs?: string;
  readonly action: string;
  /** Present if the line is about one item of a bulk request: the action that the item needs. */
  readonly itemAction?: string;
  /** Elasticsearch logs these with wildcards expanded, and OpenSearch as the client wrote them. */
  readonly indices: readonly string[];
  /** The concrete indices that OpenSearch found. */
  readonly resolved: readonly string[];
  /** Present if Elasticsearch also logged the request's URL, and that names the indices. */
  readonly url?: UrlIndices;
}

export interface UrlIndices {
  /** Names and wildcards, as the client wrote them. */
  readonly terms: readonly string[];
  readonly ignoresUnavailable: boolean;
}

export interface Usage {
  readonly requests: number;
  readonly first: string | null;
  readonly last: string | null;
  /** Up to 100 of the requests' `X-Opaque-Id` values, or their request ids if they have none. */
  readonly ids: string[];
}

export const MAX_IDS = 100;

export interface AuditLog {
  readonly checks: readonly LoggedCheck[];
  readonly summary: LogSummary;
  /** The requests that had at least one of these checks. The checks must share a user, an action and folded indices. */
  usageOf(checks: readonly LoggedCheck[]): Promise<Usage>;
}

export interface ReadOptions extends LogOptions {
  /** Whether checks from different addresses count as distinct. */
  readonly readsAddresses: boolean;
}
