// Elasticsearch's own users: the file `users_roles`, and the responses of `GET _security/user` and its query API.

import { listIn } from "../collections.js";
import { asItems, listNode, mapNode, textNode } from "../sources/build.js";
import type { Document, MapEntry, Node } from "../sources/document.js";
import { entriesOf, get, stringOf } from "../sources/read.js";
import type { Source } from "../sources/source.js";
import { type Adapter, type Context, request } from "./adapter.js";

export const elasticsearchUsers: Adapter = {
  name: "Elasticsearch users",
  sign: /"username"\s*:[^{}]{0,2000}?"roles"\s*:\s*\[[^{}]{0,5000}?"(?:full_name|metadata)"\s*:|\busers_roles["']?\s*:/,
  acceptsFile: (name) => name === "users_roles",
  readFile: (source, context) => userRequests(usersOfFile(source, context), "file"),
  unwrap({ root }) {
    const hits = get(root, "total") ? asItems(get(root, "users")) : [];
    if (hits.length > 0 && hits.every(isUser)) {
      const entries = hits.map((value) => ({ key: stringOf(get(value, "username")) ?? "", place: value.place, value }));
      return userRequests(entries, "native");
    }
    const entries = entriesOf(root);
    return entries.length > 0 && entries.every(({ value }) => isUser(value))
      ? userRequests(entries, "native")
      : undefined;
  },
};

/** One request for each user. The dialect tells the realm by the document's name. */
export function userRequests(users: readonly MapEntry[], realm: "file" | "native"): Document[] {
  return users.map(({ key, place, value }) => {
    const document = request(`_security/user/${key}`, { ...value, place });
    return realm === "file" ? { ...document, name: "users_roles" } : document;
  });
}

function isUser(node: Node): boolean {
  return stringOf(get(node, "username")) !== undefined && get(node, "roles")?.kind === "list" && !!get(node, "enabled");
}

/** Each line is `role:user,user`. A message does not quote a line, in case it is one of the file `users`. */
function usersOfFile(source: Source, { report }: Context): MapEntry[] {
  const rolesByUser = new Map<string, Node[]>();
  for (const [index, line] of source.text.split("\n").entries()) {
    if (line.startsWith("#") || line.trim() === "") continue;
    const place = source.locate(index + 1, 1);
    const colon = line.indexOf(":");
    const role = line.slice(0, Math.max(colon, 0)).trim();
    if (role === "") {
      report.warn(place, "ignored-line", "the server skips this line, because it is not `role:user,user`");
      continue;
    }
    for (const user of line
      .slice(colon + 1)
      .trim()
      .split(",")) {
      if (user !== user.trim()) {
        const message = "the server takes a space beside a comma for a part of the user's name";
        report.warn(place, "space-in-name", message, "remove the space");
      }
      if (user !== "") listIn(rolesByUser, user).push(textNode(role, place));
    }
  }
  return Array.from(rolesByUser, ([key, roles]) => {
    const { place } = roles[0];
    return { key, place, value: mapNode({ roles: listNode(roles, place) }, place) };
  });
}
