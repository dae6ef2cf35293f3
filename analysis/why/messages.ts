// The grammar of the servers' refusal messages.

/** What one message says. */
export interface RefusalMessage {
  readonly text: string;
  /** Search Guard words its refusals as OpenSearch does. */
  readonly server: "elasticsearch" | "opensearch";
  readonly username?: string;
  /** The id of the API key that was refused. `username` is then its owner. */
  readonly apiKey?: string;
  readonly roles?: readonly string[];
  readonly backendRoles?: readonly string[];
  /** Empty when OpenSearch protects the index from everyone. */
  readonly actions: readonly string[];
  /** As the client wrote them, where the message says so, and otherwise as the server resolved them. */
  readonly indices?: readonly string[];
  /** The indices that wildcards among `indices` stood for. */
  readonly resolvedIndices?: readonly string[];
  /** What the refused items of a bulk request were to do, such as `create`. */
  readonly bulkOperations?: readonly string[];
  /** The user who could not be impersonated. */
  readonly runAs?: string;
  readonly remote?: string;
}

type Fields = Readonly<Record<string, string | undefined>>;

/** Text in brackets, which may hold brackets of its own, as `indices:data/write/bulk[s]` does. */
const bracketed = (name: string): string => String.raw`\[(?<${name}>(?:[^\[\]]|\[[^\[\]]*\])*)\]`;
const optional = (pattern: string): string => `(?:${pattern})?`;

const ELASTICSEARCH = [
  `action ${bracketed("action")}`,
  optional(` towards remote cluster ${bracketed("remote")}`),
  " is unauthorized for ",
  optional(`API key id ${bracketed("apiKey")} of `),
  `(?:user|service account) ${bracketed("username")}`,
  optional(` run as ${bracketed("actingAs")}`),
  optional(` with (?:effective |assigned )?roles ${bracketed("roles")}`),
  optional(String.raw` \(assigned roles ${bracketed("undefinedRoles")} were not found\)`),
  optional(` on indices ${bracketed("indices")}`),
  optional(` (?:on|and) restricted indices ${bracketed("restricted")}`),
  optional(`,? because .{1,600}? is unauthorized to run as ${bracketed("runAs")}`),
].join("");

/** Search Guard 6 calls the backend roles `roles`. */
const USER = String.raw`User \[name=(?<username>.{0,1000}?), (?:backend_)?roles=${bracketed("backendRoles")}(?:, requestedTenant=[^\]]*\])?`;
const NO_PERMISSIONS = `no permissions for ${bracketed("actions")} and (?:${USER}|associated roles ${bracketed("roles")})`;
const IMPERSONATION = "'(?<username>[^']{1,1000})' is not allowed to impersonate as '(?<runAs>[^']{1,1000})'";

const SERVER_LOG = [
  `No (?<level>cluster|index)-level perm match for ${USER}.{0,1000}?`,
  String.raw`Resolved \[aliases=${bracketed("aliases")}, (?:indices=\[[^\]]*\], )?allIndices=${bracketed("resolved")}`,
  String.raw`, types=\[[^\]]*\]`,
  optional(`, originalRequested=${bracketed("indices")}`),
  String.raw`.{0,1000}?\[Action \[(?<actions>.{1,1000}?)\]\] \[RolesChecked ${bracketed("roles")}`,
].join("");

const GRAMMARS: readonly [pattern: RegExp, read: (fields: Fields) => Omit<RefusalMessage, "text">][] = [
  [new RegExp(ELASTICSEARCH, "g"), readElasticsearch],
  [new RegExp(SERVER_LOG, "g"), readOpenSearch],
  [new RegExp(NO_PERMISSIONS, "g"), readOpenSearch],
  [new RegExp(IMPERSONATION, "g"), readOpenSearch],
];

/** Every message in a text without escapes or line breaks. */
export function messagesIn(text: string): RefusalMessage[] {
  return GRAMMARS.flatMap(([pattern, read]) =>
    Array.from(text.matchAll(pattern), (match) => ({ text: match[0], ...read(match.groups ?? {}) })),
  );
}

function readElasticsearch(fields: Fields): Omit<RefusalMessage, "text"> {
  const list = (...texts: (string | undefined)[]): string[] | undefined =>
    texts.every((text) => text === undefined) ? undefined : texts.flatMap((text) => split(text, /, ?/) ?? []);
  return {
    server: "elasticsearch",
    username: fields.actingAs ?? fields.username,
    apiKey: fields.actingAs === undefined ? fields.apiKey : undefined,
    roles: list(fields.roles, fields.undefinedRoles),
    actions: [fields.action ?? ""],
    indices: list(fields.indices, fields.restricted),
    runAs: fields.runAs,
    remote: fields.remote,
  };
}

function readOpenSearch(fields: Fields): Omit<RefusalMessage, "text"> {
  // A backend role may be a distinguished name, whose own commas have no space after them.
  const list = (text: string | undefined): string[] | undefined => split(text, /, /);
  const isIndexLevel = fields.level === "index";
  return {
    server: "opensearch",
    username: fields.username,
    roles: list(fields.roles),
    backendRoles: list(fields.backendRoles),
    actions: list(fields.actions) ?? [],
    indices: isIndexLevel ? list(fields.indices ?? fields.resolved) : undefined,
    resolvedIndices: isIndexLevel ? list(fields.resolved) : undefined,
    runAs: fields.runAs,
  };
}

function split(text: string | undefined, separator: RegExp): string[] | undefined {
  return text?.split(separator).filter((item) => item !== "");
}
