// Answers "who am I" and "what may I do" from the policy. The cluster knows only the gateway's own login.

import type { PrivilegesRequest } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { denial, malformed } from "../refusals/refusal.js";
import { jsonReply } from "../refusals/responses.js";
import type { Call } from "../request/call.js";
import { parseObject } from "../request/json.js";
import type { OwnReply } from "./audit.js";

const GATEWAY_REALM = { name: "gateway", type: "gateway" };

export function answerAboutCaller(call: Call, context: Context): OwnReply {
  const { error } = context.subject.decide({});
  if (error) throw denial(error.message);
  return { ...jsonReply(200, JSON.stringify(answerOf(call, context)), call.dialect), outcome: "answered" };
}

function answerOf(call: Call, context: Context): object {
  if (call.route.api === "security.has_privileges") return privilegesOf(call, context);
  return call.dialect === "elasticsearch" ? elasticsearchUser(context) : openSearchUser(context);
}

function elasticsearchUser({ user, subject }: Context): object {
  const { username, full_name = null, email = null, metadata = {} } = user;
  const realm = { ...GATEWAY_REALM, ...user.realm };
  const login = { authentication_realm: realm, lookup_realm: realm, authentication_type: "realm" };
  return { username, roles: subject.roles, full_name, email, metadata, enabled: true, ...login };
}

function openSearchUser({ user, subject }: Context): object {
  const { backend_roles = [], attributes = {} } = user;
  const name = user.username ?? user.dn;
  return {
    user: `User [name=${name}, backend_roles=[${backend_roles.join(", ")}], requestedTenant=null]`,
    user_name: name,
    user_requested_tenant: null,
    backend_roles,
    custom_attribute_names: Object.keys(attributes),
    roles: subject.roles,
    // The guard refuses every request for a tenant.
    tenants: {},
  };
}

function privilegesOf({ body, parts }: Call, { user, subject }: Context): object {
  const { username } = user;
  if ((parts.name ?? username) !== username) throw denial("users may only check the privileges of their own account");
  // `decide` checks the shape of the request.
  const { has_privileges, error } = subject.decide({ has_privileges: parseObject(body) as PrivilegesRequest });
  return error ? malformed(error.message) : { username, ...has_privileges };
}
