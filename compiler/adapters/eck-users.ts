// The users of ECK's file realm that have a Secret each, with the keys `username`, `password` and `roles`.

import { asItems, listNode, mapNode, textNode } from "../sources/build.js";
import { decode } from "../sources/decode.js";
import { get, stringOf } from "../sources/read.js";
import type { Adapter } from "./adapter.js";
import { userRequests } from "./elasticsearch-users.js";
import { filesIn, objectOf, objectsOfKind } from "./kubernetes.js";

export const eckUsers: Adapter = {
  name: "ECK user",
  sign: /kubernetes\.io\/basic-auth(?:[\s\S]{0,2000}?\sroles:)|\sroles:[\s\S]{0,2000}?kubernetes\.io\/basic-auth/,
  unwrap({ root }, context) {
    const secret = objectOf(root);
    if (secret?.kind !== "Secret") return undefined;
    const [username, roles] = ["username", "roles"].map((key) => filesIn(secret).find(({ name }) => name === key));
    if (username === undefined || roles === undefined) return undefined;
    // Other operators have such Secrets too.
    const listed = objectsOfKind("Elasticsearch", context).flatMap((cluster) =>
      asItems(get(cluster.root, "spec", "auth", "fileRealm")),
    );
    if (!listed.some((item) => stringOf(get(item, "secretName")) === secret.name)) return undefined;

    const place = roles.keyPlace;
    const names = decode(place.file, roles.content())
      .split(",")
      .map((name) => name.trim());
    const value = mapNode(
      {
        roles: listNode(
          names.filter(Boolean).map((name) => textNode(name, place)),
          place,
        ),
      },
      place,
    );
    return userRequests([{ key: decode(place.file, username.content()).trim(), place, value }], "file");
  },
};
