// Adds roles to a policy in a plain file of their own.

import type { JsonObject } from "../../bindings/index.js";
import type { Dialect, PolicyFiles } from "../../compiler/index.js";
import { commonFolder } from "../../compiler/internal.js";
import { writeBlock } from "../edit/write-value.js";
import type { PolicySource } from "./write-plans.js";

const HEADERS: Partial<Record<Dialect, JsonObject>> = {
  opensearch: { _meta: { type: "roles", config_version: 2 } },
  "search-guard-7": { _sg_meta: { type: "roles", config_version: 2 } },
};
const ROLE_APIS: Record<Dialect, string> = {
  elasticsearch: "_security/role",
  opensearch: "_plugins/_security/api/roles",
  "search-guard-6": "_searchguard/api/roles",
  "search-guard-7": "_searchguard/api/roles",
};

/** A server reads only one roles file. If the policy has that already, the roles are written as API requests. */
export function withRolesFile({ files, reports, dialect }: PolicySource, roles: JsonObject): PolicyFiles {
  const folder = commonFolder(reports.filter(({ readAs }) => readAs !== undefined).map(({ file }) => file));
  const rolesFile = folder + (dialect.startsWith("search-guard") ? "sg_roles.yml" : "roles.yml");
  if (!Object.hasOwn(files, rolesFile)) {
    return { ...files, [rolesFile]: `${writeBlock({ ...HEADERS[dialect], ...roles })}\n` };
  }

  const requests = Object.entries(roles).map(
    ([name, body]) => `PUT ${ROLE_APIS[dialect]}/${encodeURIComponent(name)}\n${JSON.stringify(body, null, 2)}\n`,
  );
  let requestsFile = `${folder}new-role.console`;
  for (let number = 2; Object.hasOwn(files, requestsFile); number++)
    requestsFile = `${folder}new-role-${number}.console`;
  return { ...files, [requestsFile]: requests.join("\n") };
}
