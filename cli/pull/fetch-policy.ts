// Finds out which product a cluster runs, and fetches every file before any is written.

import { own } from "../../bindings/internal.js";
import { InputError } from "../exit.js";
import { bodyOf, lacksRoute, parsed } from "../cluster/answers.js";
import type { Connection } from "../cluster/connection.js";
import { fetchCatalog } from "../cluster/fetch-catalog.js";
import { PRODUCTS, type Product } from "../cluster/products.js";
import { withoutSecrets } from "./secrets.js";

export async function fetchPolicy(connection: Connection): Promise<{ product: Product; files: Map<string, string> }> {
  const product = await detect(connection);
  const files = new Map<string, string>();
  for (const resource of product.resources) {
    const answer = await connection.ask(resource.path);
    if (resource.isOptional && lacksRoute(answer)) continue;
    const body = bodyOf(answer, resource.path, product.needsForPolicy);
    // As it came, a number keeps all its digits.
    files.set(resource.file, resource.type === undefined ? answer.text : fileOf(product, resource.type, body));
  }
  return { product, files: files.set("catalog.json", await fetchCatalog(connection, product)) };
}

async function detect(connection: Connection): Promise<Product> {
  const statuses: number[] = [];
  for (const product of PRODUCTS) {
    const { status, text } = await connection.ask(product.probe);
    if (status === 200 && Array.isArray(own(parsed(text), "roles") ?? own(parsed(text), "sg_roles"))) return product;
    statuses.push(status);
  }
  throw new InputError(
    `found no security API of Elasticsearch, OpenSearch or Search Guard (the answers were ${statuses.join(", ")})`,
    "give the cluster's own address, not a dashboard's, and check that its security is on",
  );
}

function fileOf({ hasHeader }: Product, type: string, body: Record<string, unknown>): string {
  const heading = hasHeader ? { _meta: { type, config_version: 2 } } : {};
  return `${JSON.stringify({ ...heading, ...withoutSecrets(type, body) }, null, 2)}\n`;
}
