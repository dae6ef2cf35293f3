// Elastic Cloud on Kubernetes (ECK): a `StackConfigPolicy`, and the role Secrets that an `Elasticsearch` lists.

import { asItems } from "../sources/build.js";
import { decode } from "../sources/decode.js";
import type { Document, Node } from "../sources/document.js";
import { changeStrings, replacePlaceholders } from "../sources/placeholders.js";
import { entriesOf, expectMap, get, isAbsent, stringOf, toJsonText } from "../sources/read.js";
import { type Adapter, type Context, type HeldFile, request, type Unwrapped } from "./adapter.js";
import {
  checkRestOf,
  filesIn,
  findObject,
  type KubernetesObject,
  objectOf,
  objectsOfKind,
  warnIfSecretIsMissing,
} from "./kubernetes.js";

const SECTIONS = ["securityRoles", "securityRoleMappings"] as const;

export const eck: Adapter = {
  name: "ECK resource",
  sign: /\bsecurityRole(?:s|Mappings)["']?:|\belasticsearch\.k8s\.elastic\.co\//,
  unwrap({ root }, context) {
    const object = objectOf(root);
    if (object?.kind === "Secret") return unlistedSecret(object, context);
    if (!object?.group.endsWith(".k8s.elastic.co")) return undefined;
    if (object.kind === "StackConfigPolicy") return readPolicy(object, context);
    if (object.kind === "Elasticsearch") checkRoleSecrets(object, context);
    return undefined;
  },
};

function readPolicy(object: KubernetesObject, context: Context): Unwrapped[] {
  const section = (key: (typeof SECTIONS)[number]): Node | undefined => {
    const node = get(object.root, "spec", "elasticsearch", key);
    const map = isAbsent(node) ? undefined : expectMap(node, `\`${key}\``, context.report);
    return map && withVariables(map, object, context);
  };
  const roles = section("securityRoles");
  const documents: Document[] = entriesOf(section("securityRoleMappings")).map(({ key, place, value }) =>
    request(`_security/role_mapping/${key}`, { ...value, place }),
  );
  // The operator writes these into `roles.yml`, after the roles of the Secrets.
  if (roles !== undefined) documents.push({ name: "roles.yml", root: roles, appliedLast: "replaces" });

  const selector = get(object.root, "spec", "resourceSelector");
  const cluster = selector && entriesOf(selector).length > 0 ? { resourceSelector: toJsonText(selector) } : undefined;
  const owner = `${object.kind}/${object.name}`;
  const read = SECTIONS.flatMap((key) => get(object.root, "spec", "elasticsearch", key) ?? []);
  return [
    ...documents.map((document) => ({ ...document, cluster, owner })),
    ...checkRestOf(object, read, context.report),
  ];
}

/** Fills `${X}` from the Secrets and ConfigMaps of `variablesFrom` that are among the files. A later one wins. */
function withVariables(node: Node, policy: KubernetesObject, context: Context): Node {
  const variables = new Map<string, { file: HeldFile; isSecret: boolean }>();
  for (const reference of asItems(get(policy.root, "spec", "variablesFrom"))) {
    const [kind = "", name, namespace] = ["kind", "name", "namespace"].map((key) => stringOf(get(reference, key)));
    const holder = findObject(kind, name, namespace ?? policy.namespace, context);
    // One that is elsewhere may override any variable before it.
    if (holder === undefined) variables.clear();
    for (const file of holder ? filesIn(holder) : []) variables.set(file.name, { file, isSecret: kind === "Secret" });
  }
  if (variables.size === 0) return node;
  return changeStrings(node, (text, place) =>
    replacePlaceholders(text, ({ kind, name }) => {
      const variable = kind === "shell" ? variables.get(name) : undefined;
      if (variable === undefined) return undefined;
      const value = decode(place.file, variable.file.content());
      if (variable.isSecret) context.hideSecret(value);
      context.placeholders.charge(value.length, place);
      return value;
    }),
  );
}

function secretsOf({ root }: KubernetesObject, key: "roles" | "fileRealm"): Node[] {
  return asItems(get(root, "spec", "auth", key)).flatMap((item) => get(item, "secretName") ?? []);
}

function roleSecretsOf(cluster: KubernetesObject): Node[] {
  return secretsOf(cluster, "roles");
}

function checkRoleSecrets(cluster: KubernetesObject, context: Context): void {
  const secrets = roleSecretsOf(cluster);
  for (const secret of [...secrets, ...secretsOf(cluster, "fileRealm")]) {
    warnIfSecretIsMissing(secret, cluster.namespace, context);
  }

  const namesOf = (object: KubernetesObject): string => roleSecretsOf(object).map(stringOf).sort().join();
  const first = objectsOfKind("Elasticsearch", context).find((each) => roleSecretsOf(each).length > 0);
  if (first === undefined || secrets.length === 0 || namesOf(first) === namesOf(cluster)) return;
  const other = `\`${first.name}\` in \`${first.root.place.file}\``;
  const message = `there are two policies here: the cluster \`${cluster.name}\` has other role Secrets than ${other}`;
  context.report.error(secrets[0].place, "two-policies", message, "give the files of one cluster at a time");
}

/** A cluster that lists its role Secrets reads no others. Any other Secret is left to the Kubernetes adapter. */
function unlistedSecret(secret: KubernetesObject, context: Context): Unwrapped[] | undefined {
  const files = filesIn(secret);
  const roles = files.find(({ name }) => name === "roles.yml");
  if (roles === undefined) return undefined;
  const listed = objectsOfKind("Elasticsearch", context).flatMap(roleSecretsOf).map(stringOf);
  if (listed.length === 0 || listed.includes(secret.name)) return undefined;

  const reason = "no `Elasticsearch` lists this Secret in `spec.auth.roles`";
  context.report.warn(
    roles.keyPlace,
    "unlisted-secret",
    `skipped these roles, because ${reason}`,
    "list it, or remove it",
  );
  return [...files.filter((file) => file !== roles), { part: roles.part, reason, text: toJsonText(secret.root) }];
}
