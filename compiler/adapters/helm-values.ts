// The values of the OpenSearch Helm chart, and of Elastic's older chart. A parent chart nests them under any key.

import { descendants } from "../sources/build.js";
import type { MapEntry, Node } from "../sources/document.js";
import { entriesOf, get, isAbsent, stringOf, toJsonText } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import type { Adapter, Unwrapped } from "./adapter.js";
import { hasSecuritySettings } from "./embedded-policy.js";
import { heldFile } from "./kubernetes.js";

const NAMES_OF_SECRETS = ["rolesSecret", "rolesMappingSecret", "actionGroupsSecret", "internalUsersSecret"];

export const helmValues: Adapter = {
  name: "Helm values",
  sign: /\b(?:securityConfig|esConfig)["']?:/,
  unwrap({ root }, { report }) {
    const charts = [...descendants(root)].filter((node) => filesOf(node).length > 0);
    if (charts.length === 0) return undefined;
    const files = charts.flatMap((chart, index) => {
      warnOfSecrets(get(chart, "securityConfig"), report);
      const holder = charts.length === 1 ? "" : `chart ${index + 1}`;
      const owner = `${chart.place.file}:${chart.place.line}`;
      return filesOf(chart).map((entry) => ({ ...fileOf(entry, holder), owner }));
    });
    const otherSettings = [...descendants(root)]
      .flatMap((node) => get(node, "extraEnvs") ?? [])
      .map(toJsonText)
      .join();
    if (!hasSecuritySettings(otherSettings)) return files;
    return [
      ...files,
      { part: "extraEnvs", reason: "rolecast does not read its security settings", text: otherSettings },
    ];
  },
};

function filesOf(chart: Node): MapEntry[] {
  const securityFiles = entriesOf(get(chart, "securityConfig", "config", "data"));
  const nodeFile = entriesOf(get(chart, "config")).filter(({ key }) => key === "opensearch.yml");
  return [...securityFiles, ...nodeFile, ...entriesOf(get(chart, "esConfig"))].filter(({ value }) => !isAbsent(value));
}

/** A file is written as text or as a map. */
function fileOf(entry: MapEntry, holder: string): Unwrapped {
  return entry.value.kind === "map" ? { name: entry.key, root: entry.value } : heldFile(entry, holder);
}

function warnOfSecrets(securityConfig: Node | undefined, report: Report): void {
  const named = [
    ...NAMES_OF_SECRETS.map((key) => get(securityConfig, key)),
    get(securityConfig, "config", "securityConfigSecret"),
  ];
  for (const secret of named) {
    const name = stringOf(secret);
    if (secret === undefined || !name) continue;
    const message = `a part of the policy is in the Secret \`${name}\`, which these values only name`;
    report.warn(secret.place, "missing-secret", message, "make sure that its manifest is among the files");
  }
}
