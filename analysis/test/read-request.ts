// Reads the request of a test, so that a misspelt key or a wrong type is reported at its place.

import type { DecisionRequest, User } from "../../bindings/index.js";
import { didYouMean, expectMap, type Node, type Report, required, stringOf } from "../../compiler/internal.js";
import { anyMap, flag, type Reader, record, text, texts } from "./readers.js";

export const readUser = record({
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

/** `users` are those that the request may give by name. */
export function readRequest(node: Node, users: ReadonlyMap<string, unknown>, report: Report): DecisionRequest {
  const user: Reader = (value, what) => {
    const name = stringOf(value);
    if (name === undefined) return readUser(value, what, report);
    if (!users.has(name)) {
      const help = didYouMean(name, users.keys()) ?? "describe them under `users`, or write `{username: ...}` here";
      report.error(value.place, "unknown-user", `there is no user \`${name}\``, help);
    }
    return users.get(name);
  };
  const read = record({
    user,
    action: text,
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
  } satisfies Record<keyof DecisionRequest, Reader>);

  const map = expectMap(node, "`request`", report);
  if (map) required(map, "user", "the request", report);
  // The evaluator validates the rest, and its error fails the test.
  return (map && read(map, "`request`", report)) as DecisionRequest;
}
