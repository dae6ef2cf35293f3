// Reads the request of a test, so that a misspelled key or a wrong type is reported at its place.

import type { User } from "../../bindings/index.js";
import {
  didYouMean,
  expectMap,
  get,
  type Node,
  type Report,
  required,
  stringOf,
  toJson,
} from "../../compiler/internal.js";
import type { CheckRequest } from "../questions/types.js";
import type { Names } from "./names.js";
import { anyMap, flag, itemsOf, type Reader, record, text, texts } from "./readers.js";

const userFields = record({
  username: text,
  roles: texts,
  dn: text,
  groups: texts,
  realm: record({ name: text, type: text }),
  metadata: anyMap,
  full_name: text,
  email: text,
  backend_roles: texts,
  attributes: anyMap,
  ip: text,
  hostname: text,
} satisfies Record<keyof User, Reader>);

/** Text as it is; a map as JSON; a list as one line of JSON for each item, as a bulk request has. */
const body: Reader = (node, what, report) => {
  if (node.kind === "scalar") return text(node, what, report);
  const values = node.kind === "list" ? node.items : [node];
  return values.map((value) => `${JSON.stringify(toJson(value))}\n`).join("");
};

export function readUser(node: Node, what: string, names: Names, report: Report): User | undefined {
  for (const role of itemsOf(get(node, "roles"), "`roles`", report)) names.checkRole(role);
  return userFields(node, what, report) as User | undefined;
}

/** `users` are those that the request may give by name. */
export function readRequest(
  node: Node,
  users: ReadonlyMap<string, User>,
  names: Names,
  report: Report,
): CheckRequest | undefined {
  const user: Reader = (value, what) => {
    const name = stringOf(value);
    if (name === undefined) return readUser(value, what, names, report);
    if (!users.has(name)) {
      const help = didYouMean(name, users.keys()) ?? "describe them under `users`, or write `{username: ...}` here";
      report.error(value.place, "unknown-user", `there is no user \`${name}\``, help);
    }
    return users.get(name);
  };
  const read = record({
    user,
    action: text,
    privilege: text,
    rest: text,
    body,
    indices: texts,
    expression: text,
    expand_wildcards: texts,
    ignore_unavailable: flag,
    fields: texts,
    types: texts,
    applications: texts,
    run_as: text,
    has_privileges: anyMap,
    tenant: text,
    remote: text,
    limited_by: texts,
  } satisfies Record<keyof CheckRequest, Reader>);

  const map = expectMap(node, "`request`", report);
  if (!map) return undefined;
  required(map, "user", "the request", report);
  const action = get(map, "action");
  if (action?.kind === "scalar") names.checkAction(action);
  for (const role of itemsOf(get(map, "limited_by"), "`limited_by`", report)) names.checkRole(role);
  // The evaluator validates the rest, and its error fails the test.
  return read(map, "`request`", report) as CheckRequest;
}
