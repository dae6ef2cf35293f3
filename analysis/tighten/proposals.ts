// Compiles changes to roles whose files cannot be edited, such as a Terraform plan, so that they can still be checked
// and proposed. The changed roles are compiled beside the old ones under other names, and then take their places.

import type { Json, JsonObject } from "../../bindings/index.js";
import type { CompileOptions } from "../../compiler/index.js";
import {
  type Document,
  type FileReport,
  type Model,
  type Role,
  toJson,
  tryReadPolicy,
} from "../../compiler/internal.js";
import { NotEditableError } from "../edit/edited-file.js";
import { isMap } from "../edit/write-value.js";
import { applyPlan, refuseReserved } from "./bodies.js";
import { withRolesFile } from "./roles-file.js";
import type { Edit, PolicySource } from "./write-plans.js";

const NAME_PREFIX = "rolecast_proposal_";
const ROLE_REQUEST = /\/roles?(?:\/([^/]+))?$/;
/** These files may have an entry with a role's name. */
const OTHER_DEFINITIONS = /mapping|users|groups|tenants/;

/** The model of `source` with the edits. Undefined if they do not compile. */
export function modelWithProposals(
  source: PolicySource,
  edits: readonly Edit[],
  options: CompileOptions,
): Model | undefined {
  const bodies = edits.map((edit, position) => [NAME_PREFIX + position, proposedBody(source, edit)]);
  const { model } = tryReadPolicy(withRolesFile(source, Object.fromEntries(bodies)), options);
  const byName = new Map(model?.roles.map((role) => [role.name, role]));
  for (const [position, { plan }] of edits.entries()) {
    const proposed = byName.get(NAME_PREFIX + position);
    if (proposed === undefined) return undefined;
    const { name, place } = plan.role;
    byName.delete(proposed.name);
    byName.set(name, { ...proposed, name, place });
  }
  return model && { ...model, roles: [...byName.values()] };
}

/** Throws a `NotEditableError` for a role that cannot be changed in any file. */
export function proposedBody({ reports, dialect }: PolicySource, { plan, change }: Edit): JsonObject {
  const body = unwrappedBody(reports, plan.role);
  refuseReserved(body, plan.role);
  applyPlan(body, plan, change, dialect);
  return body;
}

/** A copy of the role's definition as the server would get it. Of several, the last counts. */
export function unwrappedBody(reports: readonly FileReport[], { name, place }: Role): JsonObject {
  const documents = reports.filter(({ file }) => file === place.file).flatMap((report) => report.documents);
  const body = documents.map((document) => roleIn(document, name)).findLast(isMap);
  if (body === undefined) throw new NotEditableError(place.file, "its definition could not be found in the file");
  return body;
}

function roleIn({ name: documentName, requestPath, root }: Document, name: string): Json | undefined {
  const request = ROLE_REQUEST.exec(requestPath ?? "");
  if (requestPath === undefined ? OTHER_DEFINITIONS.test(documentName) : request === null) return undefined;
  const value = toJson(root) as Json;
  if (isMap(value) && Object.hasOwn(value, name) && isMap(value[name])) return value[name];
  return request?.[1] === name || request?.[1] === encodeURIComponent(name) ? value : undefined;
}
