// The values of the OpenSearch Helm chart, and of Elastic's older chart. A parent chart nests them under any key, and
// so does a resource that installs a chart, such as a Flux `HelmRelease`.

import { asItems, descendants, withoutNodes } from "../sources/build.js";
import type { MapEntry, Node } from "../sources/document.js";
import { entriesOf, get, isAbsent, stringOf, toJsonText } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import type { Adapter, Context, Unwrapped } from "./adapter.js";
import { checkRest } from "./embedded-policy.js";
import { heldFile, objectOf, specificationOf, warnIfSecretIsMissing } from "./kubernetes.js";

const NAMES_OF_SECRETS = ["rolesSecret", "rolesMappingSecret", "actionGroupsSecret", "internalUsersSecret"];

export const helmValues: Adapter = {
  name: "Helm values",
  sign: /\b(?:securityConfig|esConfig)["']?:/,
  unwrap({ root }, context) {
    const object = objectOf(root);
    const values = object ? specificationOf(object) : root;
    const charts = [...descendants(values)].filter(isChart);
    if (charts.length === 0) return undefined;

    const contents = charts.flatMap((chart, index) =>
      readChart(chart, charts.length === 1 ? "" : `chart ${index + 1}`, context),
    );
    const read = charts.flatMap((chart) => [
      ...[...securityFilesOf(chart), ...otherFilesOf(chart)].map(({ value }) => value),
      ...extraObjectsOf(chart),
    ]);
    return [...contents, ...checkRest(withoutNodes(values, read), "other values", context.report)];
  },
};

function isChart(node: Node): boolean {
  return securityFilesOf(node).length + otherFilesOf(node).length + secretsOf(node).length > 0;
}

function readChart(chart: Node, holder: string, context: Context): Unwrapped[] {
  const [securityFiles, otherFiles] = [securityFilesOf(chart), otherFilesOf(chart)];
  const owner = `${chart.place.file}:${chart.place.line}`;
  const read = (files: readonly MapEntry[]): Unwrapped[] => [
    ...files.map((entry) => ({ ...fileOf(entry, holder), owner })),
    ...extraObjectsOf(chart).map((root) => ({ name: "item", root })),
  ];
  // A parent chart switches a whole chart off in this way.
  if (isOff(chart)) return skip([...securityFiles, ...otherFiles], holder, context.report);
  if (isOff(get(chart, "securityConfig"))) return [...read(otherFiles), ...skip(securityFiles, holder, context.report)];

  for (const secret of secretsOf(chart)) warnIfSecretIsMissing(secret, undefined, context);
  return read([...securityFiles, ...otherFiles]);
}

function isOff(settings: Node | undefined): boolean {
  const flag = get(settings, "enabled");
  return flag?.kind === "scalar" && flag.value === false;
}

/** Another values file may switch them on again, so a change to them still counts in a comparison. */
function skip(files: readonly MapEntry[], holder: string, report: Report): Unwrapped[] {
  const reason = "the chart does not use it while `enabled` is false";
  return files.map((entry) => {
    report.warn(entry.place, "skipped-file", `skipped \`${entry.key}\`, because ${reason}`, "enable it, or remove it");
    return { part: heldFile(entry, holder).part, reason, text: toJsonText(entry.value) };
  });
}

function securityFilesOf(chart: Node): MapEntry[] {
  return entriesOf(get(chart, "securityConfig", "config", "data")).filter(({ value }) => !isAbsent(value));
}

function otherFilesOf(chart: Node): MapEntry[] {
  const nodeFile = entriesOf(get(chart, "config")).filter(({ key }) => key === "opensearch.yml");
  return [...nodeFile, ...entriesOf(get(chart, "esConfig"))].filter(({ value }) => !isAbsent(value));
}

/** Manifests that the chart installs beside the cluster. */
function extraObjectsOf(chart: Node): Node[] {
  return asItems(get(chart, "extraObjects")).filter((item) => objectOf(item) !== undefined);
}

function secretsOf(chart: Node): Node[] {
  const settings = get(chart, "securityConfig");
  const named = [...NAMES_OF_SECRETS.map((key) => get(settings, key)), get(settings, "config", "securityConfigSecret")];
  return named.flatMap((secret) => (secret && stringOf(secret) ? [secret] : []));
}

/** A file is written as text or as a map. */
function fileOf(entry: MapEntry, holder: string): Unwrapped {
  return entry.value.kind === "map" ? { name: entry.key, root: entry.value } : heldFile(entry, holder);
}
