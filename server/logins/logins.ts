// Finds out who is calling, by whichever of the configured logins the request uses.

import type { IncomingMessage } from "node:http";
import { internalUser, type Policy, type User } from "../../bindings/index.js";
import { textOf } from "../../bindings/internal.js";
import type { Log, LoginSettings } from "../settings.js";
import { BasicLogin } from "./basic.js";
import { certificateUser } from "./certificate.js";
import { JwtLogin } from "./jwt.js";

type Found = User | undefined | Promise<User | undefined>;

export class Logins {
  readonly #settings: LoginSettings;
  readonly #jwt: JwtLogin | undefined;
  readonly #basic: BasicLogin | undefined;
  /** For the `WWW-Authenticate` header of a 401. */
  readonly challenges: string[] = [];

  constructor(settings: LoginSettings, log: Log) {
    this.#settings = settings;
    this.#jwt = settings.jwt && new JwtLogin(settings.jwt, log);
    this.#basic = settings.htpasswd === undefined ? undefined : new BasicLogin(settings.htpasswd, log);
    if (this.#basic) this.challenges.push('Basic realm="security", charset="UTF-8"');
    if (this.#jwt) this.challenges.push('Bearer realm="security"');
  }

  userOf(request: IncomingMessage, policy: Policy): Found {
    const found = this.#identify(request, policy);
    if (policy.dialect === "elasticsearch") return found;
    // The other dialects may map users by where they come from.
    const located = (user: User | undefined): Found => {
      const withAddress = user && { ...user, ip: request.socket.remoteAddress };
      return withAddress && textOf(policy).login.looksUpHosts
        ? this.#settings.lookUpHost(policy, withAddress)
        : withAddress;
    };
    return found instanceof Promise ? found.then(located) : located(found);
  }

  /** A wrong token or password is refused, even on a connection that has a certificate. */
  #identify({ headers: { authorization }, socket }: IncomingMessage, policy: Policy): Found {
    if (authorization === undefined)
      return this.#settings.clientCa === undefined ? undefined : certificateUser(socket, policy);
    const space = authorization.indexOf(" ");
    const scheme = authorization.slice(0, Math.max(0, space)).toLowerCase();
    const credentials = authorization.slice(space + 1).trim();
    if (scheme === "bearer") return this.#jwt?.userOf(credentials, policy);
    if (scheme !== "basic") return undefined;
    return this.#basic
      ?.nameOf(credentials)
      .then((name) => (name === undefined ? undefined : passwordUser(name, policy)));
  }
}

/** A user of the policy's own files has the roles that those give. */
function passwordUser(username: string, policy: Policy): User {
  const user = internalUser(policy, username) ?? { username };
  return policy.dialect === "elasticsearch" ? { realm: { name: "file", type: "file" }, ...user } : user;
}
