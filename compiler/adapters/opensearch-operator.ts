// The custom resources of the OpenSearch operator. Their keys are the server's, in camel case.

import { changeEntries, mapNode, withoutKeys } from "../sources/build.js";
import type { Document, Node } from "../sources/document.js";
import { expectKeys, expectMap, expectStrings, get, isAbsent, stringOf } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import { type Adapter, type Context, OPENSEARCH_API, request, type Unwrapped } from "./adapter.js";
import { checkRestOf, type KubernetesObject, objectOf, warnIfSecretIsMissing } from "./kubernetes.js";

const GROUPS = ["opensearch.org", "opensearch.opster.io"];
const BINDING = "OpensearchUserRoleBinding";

/** The API that the operator calls for each kind. */
const APIS = new Map([
  ["OpensearchRole", "roles"],
  ["OpensearchActionGroup", "actiongroups"],
  ["OpensearchTenant", "tenants"],
  ["OpensearchUser", "internalusers"],
  [BINDING, "rolesmapping"],
]);

export const opensearchOperator: Adapter = {
  name: "OpenSearch operator resource",
  sign: /kind["']?: *["']?(?:Opensearch(?:Role|ActionGroup|Tenant|User)|OpenSearchCluster)/,
  unwrap({ root }, context) {
    const { report } = context;
    const object = objectOf(root);
    if (object === undefined || !GROUPS.includes(object.group)) return undefined;
    if (object.kind === "OpenSearchCluster") return readCluster(object, context);
    const api = APIS.get(object.kind);
    if (api === undefined) return undefined;

    const { place } = get(root, "metadata", "name") ?? root;
    if (object.name === "") report.error(place, "missing-key", `this \`${object.kind}\` has no \`metadata.name\``);
    const spec = expectMap(get(root, "spec"), "`spec`", report) ?? mapNode({}, place);
    const cluster = clusterOf(stringOf(get(spec, "opensearchCluster", "name")), object);
    const body = { ...withoutKeys(spec, ["opensearchCluster", "passwordFrom"]), place };
    const documents =
      object.kind === BINDING
        ? mappingsOf(body, report)
        : [request(`${OPENSEARCH_API}/${api}/${object.name}`, inSnakeCase(body))];
    return documents.map((document) => ({ ...document, cluster }));
  },
};

function clusterOf(name: string | undefined, { namespace }: KubernetesObject): Document["cluster"] {
  return { ...(name && { cluster: name }), ...(namespace && { namespace }) };
}

/** A binding adds its users and backend roles to the mapping of each of its roles. */
function mappingsOf(spec: Node, report: Report): Document[] {
  if (spec.kind === "map") expectKeys(spec, ["roles", "users", "backendRoles"], `an \`${BINDING}\``, report);
  return expectStrings(get(spec, "roles"), "`roles`", report).map(({ text, place }) => {
    const body = mapNode({ users: get(spec, "users"), backend_roles: get(spec, "backendRoles") }, place);
    return { ...request(`${OPENSEARCH_API}/rolesmapping/${text}`, body), appliedLast: "adds" };
  });
}

function readCluster(object: KubernetesObject, context: Context): Unwrapped[] {
  const secret = get(object.root, "spec", "security", "config", "securityConfigSecret", "name");
  if (secret && stringOf(secret)) warnIfSecretIsMissing(secret, object.namespace, context);
  const root = get(object.root, "spec", "general", "additionalConfig");
  if (root?.kind !== "map") return checkRestOf(object, [], context.report);
  const settings = { name: "opensearch.yml", root, cluster: clusterOf(object.name, object) };
  return [settings, ...checkRestOf(object, [root], context.report)];
}

/** Kubernetes drops null values. The keys of `attributes` are the user's own. */
function inSnakeCase(node: Node): Node {
  if (node.kind === "list") return { ...node, items: node.items.map(inSnakeCase) };
  return changeEntries(node, ({ key, place, value }) => {
    if (isAbsent(value)) return undefined;
    const serverKey = key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    return { key: serverKey, place, value: key === "attributes" ? value : inSnakeCase(value) };
  });
}
