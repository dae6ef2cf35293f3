// Reads `role_mapping.yml`, which lists for each role the DNs of its users and groups.

import type { Mapping, Rule, Value } from "../../model.js";
import { normalizeDn } from "../../patterns/dn.js";
import type { MapEntry, Node } from "../../sources/document.js";
import { expectStrings, isAbsent, stringOf, type Text, wrongType } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";

export function readDnMapping(
  file: string,
  { key: role, place, value }: MapEntry,
  report: Report,
): Mapping | undefined {
  if (isAbsent(value)) return wrongType(value, `\`${role}\``, "a list of DNs", report, "write `[]` for nobody");
  const values = listedDns(role, value, report).flatMap(
    (dn) => report.entry("this DN", () => readDn(dn, report)) ?? [],
  );
  if (role.includes(".")) {
    const message = `the server cuts off the name \`${role}\` at its dot, so nobody gets this role`;
    report.warn(place, "dotted-role", message, "rename the role, or map it through the API");
    return undefined;
  }
  const rules = (["dn", "groups"] as const).map(
    (source): Rule => ({ kind: "field", field: { name: source, source, comparison: "normal-dn" }, values, place }),
  );
  return {
    name: `${file}:${role}`,
    place,
    enabled: true,
    rule: { kind: "any", rules, place },
    roles: [role],
    roleTemplates: [],
  };
}

/** The file is read as node settings, in which one string is a list with commas. */
function listedDns(role: string, node: Node, report: Report): Text[] {
  const lone = stringOf(node);
  if (lone === undefined) return expectStrings(node, `\`${role}\``, report);
  const { place } = node;
  if (lone.includes(",")) {
    const message = `the server splits \`${lone}\` at its commas, and reads each part as a separate DN`;
    report.warn(place, "split-dn", message, "make it a list of one, in `[` and `]` or after `- `");
  }
  return lone === "" ? [] : lone.split(",").map((part) => ({ text: part.trim(), place }));
}

function readDn({ text, place }: Text, report: Report): Value {
  if (!normalizeDn(text)) {
    const help = text.includes("*")
      ? "this file does not allow wildcards; use the role mapping API"
      : "write it in full, as in `cn=admins,dc=example,dc=com`";
    report.error(place, "bad-dn", `\`${text}\` is not a DN`, help);
  }
  return { kind: "text", text, place };
}
