// Warns of YAML that rolecast reads and the servers do not. Their reader takes an alias for its name, knows no merge
// key, and stops after the first document.

import { isRolesFile } from "../dialects/elasticsearch/shapes.js";
import type { Dialect } from "../model.js";
import type { Report } from "../sources/report.js";
import type { YamlFeature } from "../sources/source.js";

const SERVERS: Readonly<Record<Dialect, string>> = {
  elasticsearch: "Elasticsearch",
  "search-guard-6": "Search Guard 6",
  "search-guard-7": "Search Guard 7",
  opensearch: "OpenSearch",
};

export function warnOfYamlFeatures(
  name: string,
  features: Iterable<YamlFeature>,
  dialect: Dialect,
  report: Report,
): void {
  const server = SERVERS[dialect];
  for (const { kind, place } of features) {
    if (kind === "later-document") {
      const effect = effectOfLaterDocument(name, dialect);
      const message = `rolecast reads every YAML document of this file, but ${server} ${effect}`;
      if (effect) report.warn(place, "yaml-documents", message, "remove the `---` above, or split the file");
    } else if (kind === "merge-key") {
      const message = `rolecast merges at \`<<\`, but ${server} takes it for an ordinary key, and ${effectOfMistake(name, dialect)}`;
      report.warn(place, "yaml-merge-key", message, "write the keys out in full");
    } else {
      const readsAsText =
        kind === "scalar" || dialect === "search-guard-6" || (dialect === "elasticsearch" && kind === "list");
      const effect = readsAsText ? "takes the alias's name for the value" : effectOfMistake(name, dialect);
      const message = `rolecast resolves the YAML aliases of this file, but ${server} does not: it ${effect}`;
      report.warn(place, "yaml-alias", message, "write the value out in full");
    }
  }
}

function effectOfMistake(name: string, dialect: Dialect): string {
  if (dialect === "search-guard-6") return "grants nothing by it";
  if (dialect !== "elasticsearch") return "refuses the whole file";
  return isRolesFile(name) ? "skips the role" : "refuses or ignores the entry";
}

/** Elasticsearch reads `roles.yml` role by role, and gets its other documents through the API. */
function effectOfLaterDocument(name: string, dialect: Dialect): string | undefined {
  if (dialect !== "elasticsearch") return "reads only the first";
  return /^role_mapping.*\.ya?ml$/i.test(name) ? "refuses the whole file, and maps nobody by it" : undefined;
}
