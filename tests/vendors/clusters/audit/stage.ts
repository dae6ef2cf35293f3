// Puts a scenario's data, roles and users on a server, and takes them off again.

import { basic, PASSWORD, requestOf } from "../http.js";
import type { Setup } from "./scenario.js";

const SECURITY_API = "/_plugins/_security/api";
const MAPPINGS = {
  properties: {
    "@timestamp": { type: "date" },
    state: { type: "keyword" },
    region: { type: "keyword" },
    amount: { type: "long" },
  },
};
/** OpenSearch returns these with a definition, but does not take them back. */
const READ_ONLY_KEYS = ["reserved", "hidden", "static"];

/** Returns the API keys' credentials by name. */
export async function stage(server, setup: Setup, policy: Record<string, string>): Promise<Map<string, string>> {
  await clearData(server);
  await putData(server, setup);
  const read = (file: string): Record<string, object> => definitionsIn(policy[file] ?? "{}");
  if (server.dialect === "elasticsearch") {
    for (const [name, body] of Object.entries(read("roles.json")))
      await server.admin("PUT", `/_security/role/${name}`, body);
    for (const [name, { roles }] of Object.entries(setup.users)) {
      await server.admin("PUT", `/_security/user/${name}`, { password: PASSWORD, roles });
    }
    return createApiKeys(server, setup);
  }
  const add = (kind: string, definitions: Record<string, object>): Promise<unknown> | undefined => {
    const patch = Object.entries(definitions).map(([name, value]) => ({ op: "add", path: `/${name}`, value }));
    return patch.length === 0 ? undefined : patchAsJson(server, `${SECURITY_API}/${kind}`, patch);
  };
  const roles = read("roles.json");
  await add("actiongroups", read("action_groups.json"));
  await add("roles", roles);
  await add(
    "rolesmapping",
    Object.fromEntries(Object.entries(read("roles_mapping.json")).filter(([name]) => name in roles)),
  );
  const users = Object.entries(setup.users).map(([name, { backend_roles = [], roles: held = [] }]) => {
    return [name, { password: PASSWORD, backend_roles, opendistro_security_roles: held }];
  });
  await add("internalusers", Object.fromEntries(users));
  return new Map();
}

export async function unstage(server, setup: Setup, policy: Record<string, string>): Promise<void> {
  const isElasticsearch = server.dialect === "elasticsearch";
  for (const name of Object.keys(setup.users)) {
    await server.admin("DELETE", isElasticsearch ? `/_security/user/${name}` : `${SECURITY_API}/internalusers/${name}`);
  }
  for (const name of Object.keys(definitionsIn(policy["roles.json"]))) {
    if (!isElasticsearch) await server.admin("DELETE", `${SECURITY_API}/rolesmapping/${name}`);
    await server.admin("DELETE", isElasticsearch ? `/_security/role/${name}` : `${SECURITY_API}/roles/${name}`);
  }
}

function definitionsIn(file: string): Record<string, object> {
  const { _meta, ...definitions } = JSON.parse(file, (key, value) =>
    READ_ONLY_KEYS.includes(key) ? undefined : value,
  );
  return definitions;
}

/** `server.admin` would send a list as lines. */
async function patchAsJson(server, path: string, patch: object[]): Promise<void> {
  const headers = { authorization: server.authorization, "content-type": "application/json" };
  const response = await fetch(server.origin + path, { method: "PATCH", headers, body: JSON.stringify(patch) });
  if (!response.ok) throw new Error(`PATCH ${path}: ${response.status} ${await response.text()}`);
}

async function createApiKeys(server, { api_keys: keys = {} }: Setup): Promise<Map<string, string>> {
  const credentials = new Map<string, string>();
  for (const [name, { owner, role_descriptors }] of Object.entries(keys)) {
    // The key is made under the policy that is being tested, so it has no privileges left over from an earlier one.
    const request = { method: "POST", path: "/_security/api_key", body: { name, role_descriptors } };
    const { encoded } = await (await fetch(requestOf(server.origin, basic(owner), request))).json();
    credentials.set(name, `ApiKey ${encoded}`);
  }
  return credentials;
}

export async function clearData({ admin }): Promise<void> {
  await admin("DELETE", "/_snapshot/backups/*");
  const { indices, data_streams: streams } = await admin("GET", "/_resolve/index/*");
  // The test distribution of Elasticsearch has no API that deletes a data stream, so each is emptied instead.
  for (const { name } of streams) await admin("POST", `/${name}/_rollover`);
  const backing = streams.flatMap(({ backing_indices }) => backing_indices);
  const names = [...indices.map(({ name }) => name).filter((name) => !name.startsWith(".")), ...backing];
  if (names.length > 0) await admin("DELETE", `/${names.join()}`);
}

async function putData({ admin }, { indices, aliases, data_streams: streams }: Setup): Promise<void> {
  await admin("PUT", "/_snapshot/backups", { type: "fs", settings: { location: "backups" } });
  const settings = { number_of_replicas: 0 };
  await admin("PUT", `/_index_template/${streams[0]}`, {
    index_patterns: streams,
    data_stream: {},
    priority: 501,
    template: { settings, mappings: MAPPINGS },
  });
  for (const index of indices) {
    const held = Object.entries(aliases).filter(([, members]) => members.includes(index));
    const own = held.map(([alias, members]) => [alias, { is_write_index: members.at(-1) === index }]);
    await admin("PUT", `/${index}`, { settings, mappings: MAPPINGS, aliases: Object.fromEntries(own) });
  }
  const lines = [...indices, ...streams].flatMap((_index) =>
    ["1", "2", "3", "4", "5", "6", "draft", "stale"].flatMap((_id, position) => [
      { create: { _index, _id } },
      {
        "@timestamp": "2026-12-20T10:00:00Z",
        state: position < 6 ? "open" : "draft",
        region: ["south", "north", "east"][position % 3 === 2 ? 2 : position % 2],
        amount: position,
        card: "4111",
      },
    ]),
  );
  const { items } = await admin("POST", "/_bulk?refresh=true", lines);
  const failed = items.find(({ create }) => create.error);
  if (failed) throw new Error(`a document could not be indexed: ${JSON.stringify(failed)}`);
}
