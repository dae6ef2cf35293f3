// Makes the user of a verified token's claims.

import type { JWTPayload } from "jose";
import { type Policy, RolecastError, type User, userFromClaims } from "../../bindings/index.js";
import { isStrings, own, textOf } from "../../bindings/internal.js";
import type { JwtSettings } from "../settings.js";

/** Undefined if the claims do not name a user, or hold groups of the wrong type. */
export function userOfClaims(
  claims: JWTPayload,
  policy: Policy,
  { usernameClaim, groupsClaim }: JwtSettings,
): User | undefined {
  const listed = claimAt(claims, groupsClaim ?? "groups") ?? [];
  const groups = typeof listed === "string" ? [listed] : listed;
  const username = claimAt(claims, usernameClaim ?? "sub");
  const hasName = typeof username === "string" && username !== "";

  const token = textOf(policy).login.token;
  if (token === null) {
    return hasName && isStrings(groups)
      ? { username, groups, realm: { name: "jwt", type: "jwt" }, metadata: metadataOf(claims) }
      : undefined;
  }
  try {
    // The policy reads the user's name from its own claim, so another claim's value is put in that place.
    const named = usernameClaim === undefined ? claims : { ...claims, ...nested(token.subjectClaim, username) };
    const user = userFromClaims(policy, named);
    if (groupsClaim === undefined && token.rolesClaim.length > 0) return user;
    return isStrings(groups) ? { ...user, backend_roles: groups } : undefined;
  } catch (error) {
    if (error instanceof RolecastError) return undefined;
    throw error;
  }
}

/** A claim with that very name wins over a path such as `realm_access.roles`. */
function claimAt(claims: JWTPayload, name: string): unknown {
  return own(claims, name) ?? name.split(".").reduce<unknown>(own, claims);
}

function nested([key, ...rest]: readonly string[], value: unknown): Record<string, unknown> {
  return { [key]: rest.length === 0 ? value : nested(rest, value) };
}

/** Each claim under its own name, and under the name that Elasticsearch's JWT realm gives it. */
function metadataOf(claims: JWTPayload): Record<string, unknown> {
  const metadata = { ...claims };
  for (const name of Object.keys(claims)) metadata[`jwt_claim_${name}`] = claims[name];
  return metadata;
}
