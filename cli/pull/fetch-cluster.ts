// Fetches the cluster's version, and those of its settings that bear on decisions.

import { isObject, own } from "../../bindings/internal.js";
import { parsed } from "../cluster/answers.js";
import { type Connection, LoginError } from "../cluster/connection.js";
import { OPENSEARCH, type Product } from "../cluster/products.js";

export interface Cluster {
  /** Undefined if the cluster did not say. */
  readonly version?: string;
  /** The content of `cluster.json`. Undefined without a version. */
  readonly file?: string;
  readonly warnings: readonly string[];
}

const SETTINGS_PATH = "/_cluster/settings?flat_settings=true&include_defaults=true";
const KEPT_SETTINGS = [
  "plugins.security.dfm_empty_overrides_all",
  "plugins.security.dls.write_blocked",
  "plugins.security.experimental.resource_sharing.enabled",
  "plugins.security.resource_sharing.enabled",
];

/** These need privileges that reading the policy does not, so a refusal is only a warning. */
export async function fetchCluster(connection: Connection, product: Product): Promise<Cluster> {
  const version = await fetchVersion(connection, product);
  if (version === undefined) {
    const warning =
      "the cluster did not give its version: grant `cluster:monitor/main`, or use `--release` from here on";
    return { warnings: [warning] };
  }
  const settings = product === OPENSEARCH && hasDynamicSettings(version) ? await fetchSettings(connection) : {};
  const file = `${JSON.stringify({ version: { number: version }, ...settings }, null, 2)}\n`;
  const warning = "the cluster did not give its settings, which can change decisions: grant `cluster:monitor/state`";
  return { version, file, warnings: settings ? [] : [warning] };
}

async function fetchVersion(connection: Connection, product: Product): Promise<string | undefined> {
  const version = own(await bodyIfAllowed(connection, "/"), "version");
  // Elastic's serverless projects give a fixed number, whatever they run.
  if (own(version, "build_flavor") === "serverless") return undefined;
  let number = own(version, "number");
  // OpenSearch can be set to call itself Elasticsearch 7.10.2, for the sake of old clients.
  if (number === undefined || (product === OPENSEARCH && number === "7.10.2")) {
    const nodes = own(await bodyIfAllowed(connection, "/_nodes/_local?filter_path=nodes.*.version"), "nodes");
    number = isObject(nodes) ? own(Object.values(nodes)[0], "version") : undefined;
  }
  return typeof number === "string" && /^\d[\w.+-]{0,40}$/.test(number) ? number : undefined;
}

/** Before OpenSearch 3.5, the settings that decide access can be set only in a node's file. */
function hasDynamicSettings(version: string): boolean {
  const [major, minor] = version.split(".").map(Number);
  return major > 3 || (major === 3 && minor >= 5);
}

async function fetchSettings(connection: Connection): Promise<Record<string, unknown> | undefined> {
  const body = await bodyIfAllowed(connection, SETTINGS_PATH);
  if (!isObject(body)) return undefined;
  const keptIn = (scope: string): Record<string, unknown> =>
    Object.fromEntries(KEPT_SETTINGS.map((key) => [key, own(body[scope], key)]));
  // `defaults` holds what the node's own file sets.
  return { transient: keptIn("transient"), persistent: keptIn("persistent"), defaults: keptIn("defaults") };
}

async function bodyIfAllowed(connection: Connection, path: string): Promise<unknown> {
  try {
    const { status, text } = await connection.ask(path);
    return status === 200 ? parsed(text) : undefined;
  } catch (error) {
    if (error instanceof LoginError) return undefined;
    throw error;
  }
}
