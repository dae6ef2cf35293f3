// Finds out which product a cluster runs, and fetches every file before any is written.

import { readCatalog } from "../../bindings/catalog.js";
import { isObject, own } from "../../bindings/values.js";
import { InputError } from "../exit.js";
import type { Answer, Connection } from "./connection.js";
import { ELASTICSEARCH, PRODUCTS, type Product } from "./products.js";
import { withoutSecrets } from "./secrets.js";

const CATALOG = "/_resolve/index/*?expand_wildcards=all&pretty";
const CATALOG_OF_OLD_RELEASES = "/_alias?pretty";
const NO_SUCH_ROUTE = [400, 404, 405];

export async function fetchPolicy(connection: Connection): Promise<{ product: Product; files: Map<string, string> }> {
  const product = await detect(connection);
  const files = new Map<string, string>();
  for (const resource of product.resources) {
    const answer = await connection.ask(resource.path);
    if (resource.isOptional && NO_SUCH_ROUTE.includes(answer.status)) continue;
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

async function fetchCatalog(connection: Connection, product: Product): Promise<string> {
  if (product === ELASTICSEARCH) await demandWholeCatalog(connection);
  let path = CATALOG;
  let answer = await connection.ask(path);
  if (NO_SUCH_ROUTE.includes(answer.status)) {
    path = CATALOG_OF_OLD_RELEASES;
    answer = await connection.ask(path);
  }
  readCatalog(bodyOf(answer, path, product.needsForCatalog));
  return answer.text;
}

/** Elasticsearch would leave out, without a word, the indices that the user may not see. */
async function demandWholeCatalog(connection: Connection): Promise<void> {
  const path = "/_security/user/_has_privileges";
  const answer = await connection.ask(path, { index: [{ names: ["*"], privileges: ["indices:admin/resolve/index"] }] });
  const { has_all_requested } = bodyOf(answer, path, ELASTICSEARCH.needsForCatalog);
  if (has_all_requested !== true) {
    throw new InputError("this user cannot see every index", `the user needs ${ELASTICSEARCH.needsForCatalog}`);
  }
}

/** The server's own words are not repeated: a proxy's error page may echo the request's headers. */
function bodyOf({ status, text }: Answer, path: string, needs: string): Record<string, unknown> {
  const route = `\`${path.replace(/\?.*/, "")}\``;
  if (status === 403) throw new InputError(`${route} is forbidden (403)`, `the user needs ${needs}`);
  const body = parsed(text);
  const isEmptyList = status === 404 && isObject(body) && Object.keys(body).length === 0;
  if (status !== 200 && !isEmptyList) throw new InputError(`${route} failed with the status ${status}`);
  if (!isObject(body)) throw new InputError(`${route} did not answer with a JSON object`);
  return body;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
