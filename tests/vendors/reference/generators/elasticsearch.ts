// Random Elasticsearch policies, with a catalog and every kind of question. It keeps clear of the deliberate
// differences but two. One policy in five has a damaged request body, to compare what the two sides refuse.

import { excuse } from "./elasticsearch/excuses.js";
import { dnMappings, mapping, user } from "./elasticsearch/mappings.js";
import { catalog, question } from "./elasticsearch/questions.js";
import { applicationPrivileges, role } from "./elasticsearch/roles.js";
import type { Generator, Random } from "./random.js";

const BUILT_IN = [
  "superuser",
  "viewer",
  "editor",
  "kibana_system",
  "kibana_admin",
  "monitoring_user",
  "transform_admin",
];
const WRONG_VALUES = [null, 7, true, [], {}, [7], [[]], [null], [{}], { a: 1 }];
const OTHER_KEYS = [
  "colour",
  "metadata",
  "type",
  "description",
  "fields",
  "clusters",
  "except",
  "any",
  "transient_metadata",
];

export const generate: Generator = (random) => {
  const names = random.many(2, 6, (number) => `role${number}`);
  const [bodyName, ...rest] = names;
  const inFile = random.some(rest, 0, 2);
  const byName = <T>(keys: readonly string[], make: () => T) => Object.fromEntries(keys.map((key) => [key, make()]));
  const assignable = [...names, "undefined_role", ...random.some(BUILT_IN, 0, 1)];

  const bodies: Record<string, object> = {
    [bodyName]: { cluster: [], ...role(random) },
    single: mapping(random, assignable),
  };
  if (random.chance(0.2)) damage(random, random.pick(Object.values(bodies)));

  const data = {
    ...bodies,
    roles: byName(random.some(rest, 1, 5), () => ({ cluster: [], ...role(random) })),
    mappings: byName(
      random.many(1, 8, (number) => `map${number}`),
      () => mapping(random, assignable),
    ),
    privileges: applicationPrivileges(random),
  };
  const files = Object.fromEntries(
    Object.entries(data).map(([name, value]) => [`${name}.json`, JSON.stringify(value, null, 1)]),
  );
  files["roles.yml"] = inFile.map((name) => `${name}: ${JSON.stringify(role(random))}\n`).join("");
  const hasDnFile = random.chance(0.15);
  if (hasDnFile) files["role_mapping.yml"] = dnMappings(random, assignable);

  const requests = random
    .many(12, 20, () => user(random, assignable, hasDnFile))
    .flatMap((each) => random.many(8, 20, () => ({ user: each, ...question(random, assignable) })));
  return { files, catalog: random.chance(0.8) ? catalog(random) : undefined, requests, excuse };
};

/** Removes, adds or replaces one value. Queries and scripts are left whole: their insides are checked less deeply. */
function damage(random: Random, body: object): void {
  const slotsOf = (value: unknown): [Record<string, unknown>, string][] =>
    Object.entries(typeof value === "object" ? (value ?? {}) : {}).flatMap(([key, inner]) =>
      key === "query" || key === "template" ? [] : [[value as Record<string, unknown>, key], ...slotsOf(inner)],
    );
  const [holder, key] = random.pick(slotsOf(body));
  // These keys say what kind of body it is.
  const isAnchor = holder === body && ["cluster", "enabled", "rules"].includes(key);
  const how = Array.isArray(holder)
    ? "replace"
    : random.pick(isAnchor ? ["add"] : ["replace", "replace", "remove", "add"]);
  if (how === "remove") delete holder[key];
  else holder[how === "add" ? random.pick(OTHER_KEYS) : key] = random.pick(WRONG_VALUES);
}
