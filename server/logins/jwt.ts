// Logs a caller in by a signed JWT.

import { createLocalJWKSet, createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from "jose";
import type { Policy, User } from "../../bindings/index.js";
import { type JwtSettings, type Log, SettingsError } from "../settings.js";
import { watchFiles } from "../state/watched-files.js";
import { userOfClaims } from "./claims.js";
import { Verified } from "./verified.js";

/** How long a token is trusted without checking its signature again. */
const RECHECK_MS = 30_000;
/** A token with an unknown key fetches the keys again, but no more often than `cooldownDuration`. */
const REMOTE_KEYS = { cacheMaxAge: 300_000, cooldownDuration: 1000, timeoutDuration: 5000 };
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

interface Login {
  readonly claims: JWTPayload;
  /** The user as the policy last asked about reads the claims. */
  made?: { readonly policy: WeakRef<Policy>; readonly user: User | undefined };
}

export class JwtLogin {
  readonly #settings: JwtSettings;
  #keys!: JWTVerifyGetKey;
  #verified = new Verified<Login>();

  constructor(settings: JwtSettings, log: Log) {
    this.#settings = settings;
    if (/^https?:\/\//i.test(settings.jwks)) this.#keys = remoteKeys(new URL(settings.jwks));
    else watchFiles([settings.jwks], log, ([text]) => this.#useKeys(text));
  }

  /** Undefined for a token that is not valid. Rejects if the keys cannot be fetched. */
  userOf(token: string, policy: Policy): User | undefined | Promise<User | undefined> {
    const known = this.#verified.get(token);
    if (known !== undefined) return this.#userOfLogin(known, policy);
    return this.#verify(token).then((login) => login && this.#userOfLogin(login, policy));
  }

  #useKeys(text: string): void {
    let parsed: Parameters<typeof createLocalJWKSet>[0];
    try {
      parsed = JSON.parse(text);
    } catch {
      // The parser's own message would quote the file, which may be a private key given by mistake.
      throw new Error('it is not JSON; expected a key set such as `{"keys": [...]}`');
    }
    this.#keys = createLocalJWKSet(parsed);
    this.#verified = new Verified();
  }

  async #verify(token: string): Promise<Login | undefined> {
    const { issuer, audience } = this.#settings;
    // If the keys change meanwhile, the result must not be remembered under the new ones.
    const verified = this.#verified;
    try {
      const { payload: claims } = await jwtVerify(token, this.#keys, { issuer, audience, requiredClaims: ["exp"] });
      const login = { claims };
      verified.add(token, login, Math.min((claims.exp ?? 0) * 1000, Date.now() + RECHECK_MS));
      return login;
    } catch (error) {
      if (isAboutToken(error)) return undefined;
      throw error;
    }
  }

  #userOfLogin(login: Login, policy: Policy): User | undefined {
    if (login.made?.policy.deref() !== policy) {
      login.made = { policy: new WeakRef(policy), user: userOfClaims(login.claims, policy, this.#settings) };
    }
    return login.made.user;
  }
}

function remoteKeys(url: URL): JWTVerifyGetKey {
  if (url.protocol === "http:" && !LOOPBACK.test(url.hostname)) {
    throw new SettingsError("the keys for tokens must come over `https://`, or anyone on the way could replace them");
  }
  return createRemoteJWKSet(url, REMOTE_KEYS);
}

/** Any other error means that the keys are not to be had, which is not the caller's doing. */
function isAboutToken(error: unknown): boolean {
  return (
    error instanceof errors.JOSEError &&
    !["ERR_JOSE_GENERIC", "ERR_JWKS_TIMEOUT", "ERR_JWKS_INVALID"].includes(error.code)
  );
}
