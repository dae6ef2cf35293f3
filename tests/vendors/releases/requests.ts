// Each kind of request: how it is sent to a server, how the answer is summed up, and what rolecast predicts for it.

import { FIELDS, IDS, VALUE } from "./data.js";

const SEARCH = "indices:data/read/search";

/** A kind whose only outcome is whether it is allowed. `questions` must all be. */
function allowedOrNot(http, questions) {
  return {
    http,
    observe: ({ status }) => ({ allowed: status !== 403 }),
    predict(subject, request) {
      const decisions = questions(request).map((question) => subject.decide(question));
      return decisions.find(({ error }) => error) ?? { allowed: decisions.every(({ allowed }) => allowed) };
    },
  };
}

function onIndices(suffix, action) {
  return allowedOrNot(
    ({ indices }) => ({ method: "GET", path: `/${indices}/${suffix}` }),
    ({ indices }) => [{ action, indices }],
  );
}

const search = {
  http: ({ indices, expression }) => ({ method: "GET", path: `/${expression ?? indices}/_search?size=100` }),
  observe: ({ status, json }) => (status === 403 ? { allowed: false } : { allowed: true, shown: shownIn(json) }),
  predict(subject, { indices, expression }) {
    const { allowed, error, access } = subject.decide({ action: SEARCH, indices, expression, fields: FIELDS });
    if (!allowed) return error ? { error } : { allowed };
    const shown = Object.entries(access).map(([index, { queries, fields, masked = [] }]) => {
      const ids = IDS.filter((id) => queries?.some((query) => query.ids?.values.includes(id)) ?? true);
      return [index, { ids, clear: fields.filter((field) => !masked.includes(field)), masked }];
    });
    return { allowed, shown: Object.fromEntries(shown.filter(([, { ids }]) => ids.length > 0)) };
  },
};

function shownIn({ hits, _shards }) {
  if (_shards.failed > 0) throw new Error(`a shard failed: ${JSON.stringify(_shards)}`);
  const shown = {};
  for (const { _index, _id, _source } of hits.hits) {
    const valueAt = (field) => field.split(".").reduce((inner, key) => inner?.[key], _source);
    const present = FIELDS.filter((field) => valueAt(field) !== undefined);
    shown[_index] = {
      ids: [...(shown[_index]?.ids ?? []), _id].sort(),
      clear: present.filter((field) => valueAt(field) === VALUE),
      masked: present.filter((field) => valueAt(field) !== VALUE),
    };
  }
  return shown;
}

export const KINDS = {
  search,
  count: onIndices("_count", SEARCH),
  get: onIndices("_doc/1", "indices:data/read/get"),
  mapping: onIndices("_mapping", "indices:admin/mappings/get"),
  settings: onIndices("_settings", "indices:monitor/settings/get"),
  // No document has this id, so nothing changes. The server runs it as a bulk request of one item.
  delete: allowedOrNot(
    ({ indices }) => ({ method: "DELETE", path: `/${indices}/_doc/none` }),
    ({ indices }) => [
      { action: "indices:data/write/bulk" },
      { action: "indices:data/write/delete", indices },
      { action: "indices:data/write/bulk[s]", indices },
    ],
  ),
  health: allowedOrNot(
    () => ({ method: "GET", path: "/_cluster/health" }),
    () => [{ action: "cluster:monitor/health" }],
  ),
  templates: allowedOrNot(
    () => ({ method: "GET", path: "/_template/none" }),
    () => [{ action: "indices:admin/template/get" }],
  ),
  has_privileges: {
    http: ({ body }) => ({ method: "POST", path: "/_security/user/_has_privileges", body }),
    observe: ({ json: { cluster, index } }) => ({ cluster, index }),
    predict(subject, { body }) {
      const { error, has_privileges } = subject.decide({ has_privileges: body });
      return error ? { error } : { cluster: has_privileges.cluster, index: has_privileges.index };
    },
  },
  authinfo: {
    http: () => ({ method: "GET", path: "/_plugins/_security/authinfo" }),
    observe: ({ json }, { tenants }) => ({
      roles: json.roles.sort(),
      tenants: tenants.map((name) => ({ true: "RW", false: "RO" })[json.tenants[name]] ?? null),
    }),
    predict: (subject, { tenants }) => ({
      roles: subject.roles,
      tenants: tenants.map((tenant) => subject.decide({ tenant }).tenant),
    }),
  },
};
