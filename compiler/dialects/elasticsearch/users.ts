// Reads the users of the file and native realms. Only their roles and the values that templates can read are kept.
// Messages never quote a key, because a missing colon or space can make a password part of a key.

import type { InternalUser } from "../../../assembly/layout.js";
import type { Document, MapEntry } from "../../sources/document.js";
import { entriesOf, expectMap, expectString, expectStrings, get, isAbsent, toJsonText } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";

const USER_PATH = /^(?:_security|_xpack\/security)\/user(?:\/(.+))?$/s;

/** Undefined for a document that is not about users. */
export function usersIn({ requestPath = "", root }: Document): readonly MapEntry[] | undefined {
  const [path, name] = USER_PATH.exec(requestPath) ?? [];
  if (path === undefined) return undefined;
  return name === undefined ? entriesOf(root) : [{ key: name, place: root.place, value: root }];
}

/** In the order of their names. By default, the server asks the file realm first. */
export function readUsers(documents: readonly Document[], report: Report): InternalUser[] {
  const realms = { file: new Map<string, InternalUser>(), native: new Map<string, InternalUser>() };
  for (const document of documents) {
    const [realm, other] =
      document.name === "users_roles" ? (["file", "native"] as const) : (["native", "file"] as const);
    for (const entry of usersIn(document) ?? []) {
      const user = report.entry(`user \`${entry.key}\``, () => readUser(entry, realm, report));
      if (user === undefined) continue;
      realms[realm].set(user.name, user);
      if (!realms[other].has(user.name)) continue;
      const message = `\`${user.name}\` is a user of both the file and the native realm, and rolecast uses the file's roles`;
      report.warn(entry.place, "user-in-two-realms", message, "remove or rename one of them");
    }
  }
  return [...new Map([...realms.native, ...realms.file]).values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The attributes are keys of a request's `user`, each with its value as JSON. */
function readUser({ key: name, value }: MapEntry, realm: "file" | "native", report: Report): InternalUser {
  const body = expectMap(value, "a user", report);
  const present = (key: string) => (isAbsent(get(body, key)) ? undefined : get(body, key));
  const roles = expectStrings(get(body, "roles"), "`roles`", report).map(({ text }) => text);
  const isEnabled = expectString(present("enabled"), "`enabled`", report)?.text !== "false";

  const attributes = [["realm", JSON.stringify({ name: `default_${realm}`, type: realm })]];
  for (const key of ["full_name", "email"]) {
    const text = expectString(present(key), `\`${key}\``, report)?.text;
    if (text !== undefined) attributes.push([key, JSON.stringify(text)]);
  }
  const metadata = expectMap(present("metadata"), "`metadata`", report);
  if (metadata !== undefined && metadata.entries.length > 0) attributes.push(["metadata", toJsonText(metadata)]);
  // A disabled user cannot log in.
  return { name, backendRoles: [], roles: isEnabled ? roles : [], attributes };
}
