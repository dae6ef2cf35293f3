// A Cloudflare Worker that is the only guard of a cluster. Callers bring a JWT; the policy comes from KV.

import { createRemoteJWKSet, jwtVerify } from "jose";
import { userFromClaims } from "rolecast";
import { createGateway } from "rolecast/gateway";
import { PolicyStore } from "./policy-store.js";

let gateway;

export default {
  fetch(request, env) {
    gateway ??= gatewayFor(env);
    return gateway(request);
  },
};

function gatewayFor(env) {
  // jose would take a missing issuer or audience to mean that any will do.
  for (const name of ["UPSTREAM", "JWKS_URL", "JWT_ISSUER", "JWT_AUDIENCE"]) {
    if (!env[name]) throw new Error(`set ${name} in wrangler.jsonc`);
  }
  const store = new PolicyStore(env.POLICIES, env.REFRESH_SECONDS ?? 30);
  const keys = createRemoteJWKSet(new URL(env.JWKS_URL));
  const expected = { issuer: env.JWT_ISSUER, audience: env.JWT_AUDIENCE, requiredClaims: ["exp", "sub"] };

  async function authenticate(request) {
    const token = /^Bearer (\S+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
    if (token === undefined) return null;
    try {
      const { payload } = await jwtVerify(token, keys, expected);
      return userOf(await store.current(), payload);
    } catch (error) {
      console.warn(`a token was refused: ${error.message}`);
      return null;
    }
  }

  return createGateway({
    mode: "guard",
    policy: () => store.current(),
    upstream: env.UPSTREAM,
    upstreamHeaders: env.UPSTREAM_AUTHORIZATION ? { authorization: env.UPSTREAM_AUTHORIZATION } : {},
    secret: env.GATEWAY_SECRET,
    authenticate,
  });
}

/** Search Guard and OpenSearch say in their own files which claims count. For Elasticsearch, choose them here. */
function userOf(policy, claims) {
  if (policy.dialect !== "elasticsearch") return userFromClaims(policy, claims);
  return { username: claims.sub, groups: [claims.groups ?? []].flat(), realm: { name: "jwt" }, metadata: claims };
}
