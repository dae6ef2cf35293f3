// Fetches every file of a cluster's policy before any is written.

import { CLUSTER_FILE } from "../../compiler/internal.js";
import { bodyOf, lacksRoute } from "../cluster/answers.js";
import type { Connection } from "../cluster/connection.js";
import { detectProduct } from "../cluster/detect-product.js";
import { fetchCatalog } from "../cluster/fetch-catalog.js";
import { type Product, type Resource, SEARCH_GUARD } from "../cluster/products.js";
import { type Cluster, fetchCluster } from "./fetch-cluster.js";
import { withoutSecrets } from "./secrets.js";
import type { FileToWrite } from "./write-folder.js";

export interface PulledPolicy {
  readonly product: Product;
  readonly version?: string;
  readonly files: readonly FileToWrite[];
  readonly warnings: readonly string[];
}

export async function fetchPolicy(connection: Connection): Promise<PulledPolicy> {
  const product = await detectProduct(connection);
  const files: FileToWrite[] = [];
  const warnings: string[] = [];
  for (const resource of product.resources) {
    const answer = await connection.ask(resource.path);
    if (resource.isOptional && lacksRoute(answer)) continue;
    if (resource.type === "users" && answer.status === 403) {
      warnings.push(`\`${resource.file}\` was not fetched: the user needs ${product.needsForPolicy}`);
      continue;
    }
    const body = bodyOf(answer, resource.path, product.needsForPolicy);
    const isPrivate = resource.type === "users" || resource.type === "internalusers";
    files.push({ name: resource.file, content: contentOf(product, resource, body, answer.text), isPrivate });
  }
  files.push({ name: "catalog.json", content: await fetchCatalog(connection, product) });

  // Search Guard runs on Elasticsearch, whose version says little about the plugin's.
  const cluster: Cluster = product === SEARCH_GUARD ? { warnings: [] } : await fetchCluster(connection, product);
  if (cluster.file !== undefined) files.push({ name: CLUSTER_FILE, content: cluster.file });
  return { product, version: cluster.version, files, warnings: [...warnings, ...cluster.warnings] };
}

function contentOf({ hasHeader }: Product, { type }: Resource, body: Record<string, unknown>, text: string): string {
  const kept = withoutSecrets(type, body);
  // Saved as it came, a number keeps all its digits.
  if ((type === undefined || type === "users") && JSON.stringify(kept) === JSON.stringify(body)) return text;
  const header = hasHeader ? { _meta: { type, config_version: 2 } } : {};
  return `${JSON.stringify({ ...header, ...kept }, null, 2)}\n`;
}
