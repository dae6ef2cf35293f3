// A gateway in front of a recording upstream, with a small policy in two dialects.

import { loadPolicy } from "../../bindings/index.js";
import { compile } from "../../compiler/index.js";
import { createGateway } from "../../gateway/index.js";

const CATALOG = {
  indices: [
    ...["logs-1", "logs-2", "logs-old", "orders-1", "orders-2", "payroll"].map((name) => ({
      name,
      attributes: ["open"],
    })),
    { name: "logs-closed", attributes: ["closed"] },
    { name: "logs-hidden", attributes: ["hidden", "open"] },
    { name: ".ds-events-1", attributes: ["hidden", "open"] },
  ],
  aliases: [
    { name: "orders", indices: ["orders-1", "orders-2"] },
    { name: "north", indices: ["logs-2"] },
    { name: "veiled", indices: ["logs-1"], attributes: ["hidden"] },
  ],
  data_streams: [{ name: "events", backing_indices: [".ds-events-1"] }],
};

export const NORTH = { term: { region: "north" } };

const grant = (names, privileges, more = {}) => ({ names, privileges, ...more });

const ELASTICSEARCH_ROLES = {
  nobody: { cluster: [] },
  reader: { indices: [grant(["logs-*"], ["read", "view_index_metadata"])] },
  writer: { indices: [grant(["logs-*"], ["read", "write"])] },
  shipper: { indices: [grant(["logs-*", "events"], ["create_doc"])] },
  keeper: { indices: [grant(["logs-*"], ["manage"]), grant(["scratch-*"], ["all"])] },
  regional: { indices: [grant(["orders*"], ["read", "write"], { query: NORTH }), grant(["logs-1"], ["read"])] },
  clerk: { indices: [grant(["orders*"], ["read"], { field_security: { grant: ["region"] } })] },
  // Nearly everything, but not enough to count as an administrator.
  steward: { cluster: ["manage"], indices: [grant(["*"], ["all"])] },
  owner: { cluster: ["all"], indices: [grant(["*"], ["all"])] },
};

const permit = (index_patterns, allowed_actions) => ({
  cluster_permissions: ["cluster_composite_ops"],
  index_permissions: [{ index_patterns, allowed_actions }],
});

const OPENSEARCH_ROLES = {
  reader: permit(["logs-*"], ["read"]),
  writer: permit(["logs-*"], ["index"]),
  keeper: permit(["logs-*"], ["manage"]),
  steward: permit(["*"], ["*"]),
  owner: { ...permit(["*"], ["*"]), cluster_permissions: ["*"] },
};

export function policyOf(dialect, dynamic = {}, catalog = CATALOG) {
  const part = (type, entries) => JSON.stringify({ _meta: { type, config_version: 2 }, ...entries });
  const files =
    dialect === "elasticsearch"
      ? { "roles.json": JSON.stringify(ELASTICSEARCH_ROLES) }
      : { "roles.yml": part("roles", OPENSEARCH_ROLES), "config.yml": part("config", { config: { dynamic } }) };
  const policy = loadPolicy(compile(files, { dialect }).bytecode);
  policy.setCatalog(catalog);
  return policy;
}

export const POLICIES = { elasticsearch: policyOf("elasticsearch"), opensearch: policyOf("opensearch") };

export const userOf = (username) => ({ username, roles: [username] });

export const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join("");

/** `line` is such as `GET /_search`. A body that is neither text nor bytes is sent as JSON. */
export function requestOf(line, body = undefined, headers = {}) {
  const [method, target] = line.split(" ");
  const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
  return new Request(`http://gateway.test${target}`, {
    method,
    headers: { ...(body !== undefined && { "content-type": "application/json" }), ...headers },
    body: isRaw ? body : JSON.stringify(body),
  });
}

/** Gives `send(user, line, body, headers)`. The upstream answers `answer`, a text or a function of what it was sent. */
export function gatewayOf(mode, { answer = "{}", ...options } = {}) {
  let forwarded;
  let event;
  const handle = createGateway({
    mode,
    policy: POLICIES.elasticsearch,
    upstream: "http://cluster.test",
    authenticate: (request) => (request.headers.has("x-user") ? userOf(request.headers.get("x-user")) : null),
    audit(latest) {
      event = latest;
    },
    async fetch(url, { method, headers, body }) {
      const bytes = body === undefined ? undefined : Buffer.from(await new Response(body).arrayBuffer());
      const { pathname, search } = new URL(url);
      forwarded = {
        url,
        line: `${method} ${pathname}${search}`,
        headers: Object.fromEntries(headers),
        bytes,
        body: bytes?.toString(),
      };
      return typeof answer === "function" ? answer(forwarded) : new Response(answer);
    },
    ...options,
  });
  return async (user, line, body = undefined, headers = {}) => {
    [forwarded, event] = [undefined, undefined];
    const response = await handle(requestOf(line, body, { ...headers, ...(user && { "x-user": user }) }));
    const text = await response.text();
    const reason = /^\{"error":\{/.test(text) ? JSON.parse(text).error.reason : undefined;
    return { status: response.status, headers: response.headers, text, reason, forwarded, event };
  };
}
