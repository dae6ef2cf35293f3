// Turns the form into a request, and a request into the form.

import type { CheckQuestion, CheckRequest } from "../../../analysis/index.js";
import { internalUser, type Policy, type User } from "../../../bindings/index.js";
import { isObject } from "../../../bindings/internal.js";
import type { FormValues } from "../workspace.js";

/** As on the command line, for a question about groups or roles alone. */
const UNNAMED_USER = "(anyone)";

/** Uses only the controls that the form shows for the policy's dialect. */
export function userOf(form: FormValues, policy: Policy): User {
  const dn = trimmed(form.dn);
  const groups = linesOf(form.groups);
  const roles = policy.dialect === "search-guard-6" ? undefined : listOf(form.roles);
  if (policy.dialect === "elasticsearch") {
    const realm = trimmed(form.realm);
    const metadata = objectOf(form.metadata, "metadata");
    const username = trimmed(form.username) ?? UNNAMED_USER;
    return withoutAbsent({ username, dn, groups, roles, metadata, realm: realm ? { name: realm } : undefined });
  }

  // Search Guard and OpenSearch name a user by the subject of a client certificate.
  const username = trimmed(form.username) ?? dn ?? UNNAMED_USER;
  const internal = internalUser(policy, username);
  const allRoles = [...(internal?.roles ?? []), ...(roles ?? [])];
  return withoutAbsent({
    username,
    dn,
    backend_roles: [...new Set([...(internal?.backend_roles ?? []), ...groups])],
    roles: allRoles.length > 0 ? allRoles : undefined,
    attributes: { ...internal?.attributes, ...objectOf(form.attributes, "attributes") },
    ip: trimmed(form.ip),
    hostname: trimmed(form.hostname),
  });
}

export function questionOf(form: FormValues): CheckQuestion {
  if (form.kind === "run_as") return { run_as: required(form.run_as, "the name of the user to run as") };
  if (form.kind === "tenant") return { tenant: required(form.tenant, "the name of a tenant") };
  if (form.kind === "rest") {
    const rest = required(form.rest, "a REST call, such as `GET /logs-*/_search`");
    return withoutAbsent({ rest, body: trimmed(form.body) && form.body });
  }

  const name = required(form.privilege, "a privilege, such as `read`, or an action");
  const names = listOf(form.indices);
  const isExpression = names?.some((index) => index.includes("*"));
  const target = isExpression ? { expression: names?.join(",") } : { indices: names };
  const isAction = name.includes(":") && !name.includes("*");
  const fields = names && listOf(form.fields);
  return withoutAbsent({ ...(isAction ? { action: name } : { privilege: name }), ...target, fields });
}

/** Undefined if the form has no control for some part of the request. */
export function formOf({ user, ...question }: CheckRequest): FormValues | undefined {
  const { username, dn, groups, backend_roles, roles, realm, metadata, attributes, ip, hostname, ...restOfUser } = user;
  const { action, indices, fields, run_as, tenant, ...restOfQuestion } = question;
  if (Object.keys(withoutAbsent({ ...restOfUser, ...restOfQuestion })).length > 0) return undefined;

  const asked = { privilege: action, run_as, tenant };
  const [kind] = Object.keys(withoutAbsent(asked));
  if (kind === undefined) return undefined;
  return {
    ...asked,
    kind,
    username,
    dn: dn ?? undefined,
    groups: (groups ?? backend_roles)?.join("\n"),
    roles: roles?.join(", "),
    realm: realm?.name,
    metadata: JSON.stringify(metadata),
    attributes: JSON.stringify(attributes),
    ip,
    hostname,
    indices: indices?.join(", "),
    fields: fields?.join(", "),
  };
}

/** Names an option in a message as the page labels it. */
export function pageSyntax(option: string, value: string): string {
  return { index: "Indices", body: "Body", catalog: "catalog.json" }[option] ?? value;
}

export function linesOf(text = ""): string[] {
  return text.split("\n").flatMap((line) => trimmed(line) ?? []);
}

export function listOf(text = ""): string[] | undefined {
  const items = text.split(",").flatMap((item) => trimmed(item) ?? []);
  return items.length > 0 ? items : undefined;
}

export function required(text: string | undefined, what: string): string {
  const value = trimmed(text);
  if (value === undefined) throw new Error(`enter ${what}`);
  return value;
}

export function withoutAbsent<Values extends object>(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Values;
}

function trimmed(text: string | undefined): string | undefined {
  return text?.trim() || undefined;
}

function objectOf(text: string | undefined, what: string): Record<string, unknown> | undefined {
  if (trimmed(text) === undefined) return undefined;
  const problem = `write the user's ${what} as a JSON object, such as \`{"name": "value"}\``;
  let value: unknown;
  try {
    value = JSON.parse(text ?? "");
  } catch {
    throw new Error(problem);
  }
  if (!isObject(value)) throw new Error(problem);
  return value;
}
