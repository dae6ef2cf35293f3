// Turns the user's flags into a user, as the server would see one after the login.

import type { Policy, User } from "../../bindings/index.js";
import { InputError } from "../exit.js";
import type { UserOptions } from "../options/request.js";
import { readJson } from "./json.js";

export async function userFrom(options: UserOptions, policy: Policy): Promise<User> {
  if (options.user === undefined && (options.dn === undefined || policy.dialect === "elasticsearch")) {
    throw new InputError("there is no user to ask about", "add `--user NAME`");
  }
  const groups = [...(options.group ?? []), ...(options.backendRole ?? [])];
  const common = { username: options.user, dn: options.dn, roles: options.role };
  const { realm, metadata, fullName, email, attribute, ip, hostname } = options;

  if (policy.dialect === "elasticsearch") {
    refuseFlags({ "--attribute": attribute, "--ip": ip, "--hostname": hostname }, policy);
    return withoutAbsent({
      ...common,
      groups,
      realm: realm === undefined ? undefined : { name: realm },
      metadata: metadata && readPairs("--metadata", metadata),
      full_name: fullName,
      email,
    });
  }
  refuseFlags({ "--realm": realm, "--metadata": metadata, "--full-name": fullName, "--email": email }, policy);
  return withoutAbsent({
    ...common,
    backend_roles: groups,
    attributes: attribute && readPairs("--attribute", attribute),
    ip,
    hostname,
  });
}

export function withoutAbsent<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

/** Passing over such a flag would answer for another user than the one described. */
function refuseFlags(flags: Record<string, unknown>, { dialect }: Policy): void {
  const [given] = Object.keys(withoutAbsent(flags));
  if (given !== undefined) throw new InputError(`\`${given}\` means nothing in the dialect \`${dialect}\``);
}

/** `key=text` and `key:=JSON`. A key that is repeated has a list. */
function readPairs(flag: string, pairs: readonly string[]): Record<string, unknown> {
  const values = new Map<string, unknown[]>();
  for (const pair of pairs) {
    const [, key, operator, text] = /^([^=]+?)(:?=)(.*)$/s.exec(pair) ?? [];
    if (key === undefined) throw new InputError(`\`${flag} ${pair}\` is not \`key=text\` or \`key:=JSON\``);
    values.set(key, [...(values.get(key) ?? []), operator === "=" ? text : readJson(`${flag} ${key}`, text)]);
  }
  return Object.fromEntries([...values].map(([key, list]) => [key, list.length === 1 ? list[0] : list]));
}
