// Small policies for the tests of explain, lint and test, in each dialect's own files.

const header = (meta, type) => `${meta}: {type: ${type}, config_version: 2}\n`;

/** `mappings` is an object, as the API takes it; each is enabled unless it says otherwise. */
export function elasticsearch(roles, mappings = {}) {
  const bodies = Object.entries(mappings).map(([name, body]) => [name, { enabled: true, ...body }]);
  const file = bodies.length > 0 ? { "mappings.json": JSON.stringify(Object.fromEntries(bodies), null, 2) } : {};
  return { "roles.yml": roles, ...file };
}

function version2(prefix, meta, root) {
  return (roles, mappings = "", { groups = "", tenants = "", dynamic = "{}", settings = undefined } = {}) => ({
    [`${prefix}roles.yml`]: header(meta, "roles") + roles,
    [`${prefix}roles_mapping.yml`]: header(meta, "rolesmapping") + mappings,
    [`${prefix}action_groups.yml`]: header(meta, "actiongroups") + groups,
    [`${prefix}tenants.yml`]: header(meta, "tenants") + tenants,
    [`${prefix}config.yml`]: `${header(meta, "config")}${root}:\n  dynamic: ${dynamic}`,
    ...(settings ? { [prefix ? "elasticsearch.yml" : "opensearch.yml"]: settings } : {}),
  });
}

export const opensearch = version2("", "_meta", "config");
export const searchGuard7 = version2("sg_", "_sg_meta", "sg_config");

export function searchGuard6(roles, mappings = "{}") {
  return { "sg_roles.yml": roles, "sg_roles_mapping.yml": mappings };
}

/** The rest of the line from a place, without quotes. */
export function textAt(files, { file, line, column }) {
  return files[file]
    .split("\n")
    [line - 1].slice(column - 1)
    .replace(/["']/g, "");
}
