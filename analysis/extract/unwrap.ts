// Writes the policy in a wrapper, such as a Terraform state or a Kubernetes Secret, as plain files. The wrapper itself
// is left behind, because it holds much else: other resources, keys and passwords.

import { type Document, type FileReport, roughText, toJson } from "../../compiler/internal.js";

/** These formats hold nothing but policy, so they stay as they are written. */
const PLAIN_FORMATS = [undefined, "Elasticsearch users", "Kibana role"];

export interface PlainFile {
  readonly name: string;
  readonly text: string;
}

export function isWrapped({ part, adapter }: FileReport): boolean {
  return part !== undefined || !PLAIN_FORMATS.includes(adapter);
}

/** `name` is that of the outer file. It becomes the folder of what is in it. */
export function unwrap(name: string, { part, content, documents }: FileReport): PlainFile[] {
  if (part !== undefined) return [{ name: `${name}/${part}`, text: roughText(content) }];

  const requests = documents.filter(({ requestPath, appliedLast }) => requestPath !== undefined && !appliedLast);
  const others = documents.filter((document) => !requests.includes(document));
  const files = others.map((document, position) => {
    const folder = others.length === 1 ? name : `${name}/${position + 1}`;
    if (document.appliedLast) return { name: `${folder}/resource.json`, text: jsonText(resourceOf(document)) };
    return { name: `${folder}/${document.name}`, text: jsonText(toJson(document.root)) };
  });
  if (requests.length === 0) return files;
  return [...files, { name: `${name}/requests.console`, text: requests.map(consoleText).join("\n") }];
}

function consoleText({ requestPath = "", root }: Document): string {
  return `PUT ${encodeURI(requestPath)}\n${jsonText(toJson(root))}`;
}

/** Only an operator's resource can add to the other files or override them, so it has to stay one. */
function resourceOf(document: Document): unknown {
  const body = toJson(document.root);
  if (document.appliedLast === "replaces") {
    const spec = { elasticsearch: { securityRoles: body } };
    return { apiVersion: "stackconfigpolicy.k8s.elastic.co/v1alpha1", kind: "StackConfigPolicy", spec };
  }
  const role = document.requestPath?.split("/").at(-1);
  const { users, backend_roles: backendRoles } = Object(body);
  const spec = { roles: [role], users, backendRoles };
  return { apiVersion: "opensearch.org/v1", kind: "OpensearchUserRoleBinding", metadata: { name: role }, spec };
}

function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
