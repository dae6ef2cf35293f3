// A guard with restricted users, in front of a mock that records every request.

import { loadPolicy } from "../../../bindings/index.js";
import { compile } from "../../../compiler/index.js";
import { gatewayOf, NORTH } from "../support.js";

const keyword = { type: "keyword" };

export const MAPPING = {
  properties: {
    region: keyword,
    title: { type: "text", fields: { raw: keyword } },
    name: { type: "alias", path: "title" },
    secret: { type: "text", copy_to: ["all"], fields: { raw: keyword } },
    nickname: { type: "alias", path: "secret" },
    all: { type: "text" },
    ssn: keyword,
    card: { properties: { number: keyword, kind: keyword } },
    items: { type: "nested", properties: { name: keyword, secret: keyword } },
    labels: { type: "flattened" },
    copies: keyword,
  },
  runtime: { computed: { type: "keyword", script: "emit(doc['secret'].value)" } },
  dynamic_templates: [{ strings: { mapping: { copy_to: "copies" } } }],
};

const HIDDEN = ["secret", "card.number", "items.secret", "labels.private"];

const ROLES = {
  elasticsearch: {
    open: [{ names: ["open*"] }],
    documents: [{ names: ["open*"] }, { names: ["people*", "current", "events"], query: NORTH }],
    fields: [
      { names: ["open*"] },
      { names: ["people*", "current", "events"], field_security: { grant: ["*"], except: HIDDEN } },
    ],
  },
  opensearch: {
    open: [{ index_patterns: ["open*"] }],
    documents: [{ index_patterns: ["open*"] }, { index_patterns: ["people*", "events"], dls: JSON.stringify(NORTH) }],
    fields: [{ index_patterns: ["people*"], fls: HIDDEN.map((field) => `~${field}`), masked_fields: ["ssn"] }],
    most: [{ index_patterns: ["open*", "people*", "events", ".opendistro_security"] }],
    everything: [{ index_patterns: ["*"] }],
  },
};

function filesOf(dialect) {
  const rolesWith = (roleOf) =>
    Object.fromEntries(Object.entries(ROLES[dialect]).map(([name, grants]) => [name, roleOf(grants)]));
  if (dialect === "elasticsearch") {
    const roles = rolesWith((grants) => ({ indices: grants.map((grant) => ({ ...grant, privileges: ["all"] })) }));
    return { "roles.json": JSON.stringify(roles) };
  }
  const roles = rolesWith((grants) => ({
    cluster_permissions: ["*"],
    index_permissions: grants.map((grant) => ({ ...grant, allowed_actions: ["*"] })),
  }));
  return { "roles.yml": JSON.stringify({ _meta: { type: "roles", config_version: 2 }, ...roles }) };
}

const BYTECODE = Object.fromEntries(
  Object.keys(ROLES).map((dialect) => [dialect, compile(filesOf(dialect), { dialect }).bytecode]),
);

const INDICES = ["open", "open-2", "people", "payroll", ".opendistro_security", ".ds-events-000001"];

/** `current` is the index that the alias of that name points at. */
export function catalogOf(current = "people", more = []) {
  return {
    indices: [...INDICES, ...more].map((name) => ({ name, attributes: ["open"] })),
    aliases: [{ name: "current", indices: [current] }],
    data_streams: [{ name: "events", backing_indices: [".ds-events-000001"] }],
  };
}

const MAPPINGS = Object.fromEntries(INDICES.map((name) => [name, { mappings: MAPPING }]));

/** `answer(forwarded)` returns the mock's JSON, or a `Response`. Each result has `sent`, every request to the mock. */
export function guardOf(dialect, { answer = () => ({}), catalog = catalogOf(), ...options } = {}) {
  const policy = loadPolicy(BYTECODE[dialect]);
  policy.setCatalog(catalog);
  let sent = [];
  const send = gatewayOf("guard", {
    policy,
    secret: "s".repeat(32),
    mappings: () => ({ indices: MAPPINGS, expiresAt: Date.now() + 60_000 }),
    answer(forwarded) {
      sent.push(forwarded);
      const given = answer(forwarded);
      return given instanceof Response ? given : Response.json(given);
    },
    ...options,
  });
  async function ask(...request) {
    sent = [];
    const result = await send(...request);
    const parsed = (text) => (text?.startsWith("{") && !text.endsWith("\n") ? JSON.parse(text) : undefined);
    return {
      ...result,
      sent,
      lines: sent.map(({ line }) => line),
      json: parsed(result.text),
      body: parsed(sent.at(-1)?.body),
    };
  }
  return Object.assign(ask, { policy });
}
