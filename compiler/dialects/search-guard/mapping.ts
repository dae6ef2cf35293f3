// Reads the mapping of one role. Any of its keys gives the role.

import type { Field, Mapping, Rule, Value } from "../../model.js";
import { entryOf, expectStrings, type Text } from "../../sources/read.js";
import type { Context } from "./context.js";
import type { Definition } from "./definitions.js";
import { FLAGS, MAPPING_KEYS, readKeys } from "./keys.js";
import { readPattern } from "./patterns.js";
import type { Settings } from "./settings.js";

export function readMapping({ name, place, body, version }: Definition, settings: Settings, context: Context): Mapping {
  const [users, backendRoles, allBackendRoles, hosts] = MAPPING_KEYS[version];
  const flags = FLAGS[version].filter((flag) => flag !== "static");
  const mapping = readKeys(body, [...MAPPING_KEYS[version], ...flags], `mapping \`${name}\``, version, context);

  /** One rule on the key's values, or none if it has no values. */
  function ruleOn(key: string, source: Field["source"], needs: "any" | "all" = "any"): Rule[] {
    const entry = entryOf(mapping, key);
    const values = expectStrings(entry?.value, `\`${key}\``, context.report).map((each) => readValue(each, context));
    if (entry === undefined || values.length === 0) return [];
    const field: Field = { name: key, source, comparison: "exact" };
    // To OpenSearch, `*` matches even an empty list.
    const holdsAlways = (value: Value): boolean =>
      context.dialect === "opensearch" &&
      source === "backend_roles" &&
      value.kind === "pattern" &&
      value.pattern.text === "*";
    const oneOf = (choices: Value[]): Rule =>
      choices.some(holdsAlways)
        ? { kind: "all", rules: [], place: entry.place }
        : { kind: "field", field, values: choices, place: entry.place };
    if (needs === "any") return [oneOf(values)];
    return [{ kind: "all", rules: values.map((value) => oneOf([value])), place: entry.place }];
  }

  const rules = [
    ...ruleOn(users, "username"),
    ...ruleOn(backendRoles, "backend_roles"),
    ...ruleOn(allBackendRoles, "backend_roles", "all"),
    ...ruleOn(hosts, "ip"),
    ...(settings.hostsMode === "ip-only" ? [] : ruleOn(hosts, "hostname")),
  ];
  const enabled = settings.resolution !== "BACKENDROLES_ONLY";
  return { name, place, enabled, rule: { kind: "any", rules, place }, roles: [name], roleTemplates: [] };
}

function readValue(written: Text, context: Context): Value {
  const pattern = readPattern(written, context);
  const isPlain = pattern.syntax.kind === "literal" && pattern.syntax.text === written.text;
  return isPlain ? { kind: "text", ...written } : { kind: "pattern", pattern };
}
