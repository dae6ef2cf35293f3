// Compiles the policy as it would be with a grant added to a role: in its own file if that can be edited, and
// otherwise from the entry that the admin will be asked to add.

import type { JsonObject, User } from "../../bindings/index.js";
import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { type FileReport, type Model, type Role, readPolicy } from "../../compiler/internal.js";
import { NotEditableError } from "../edit/edited-file.js";
import { PolicyEditor } from "../edit/editor.js";
import { addGrant } from "./add-grant.js";
import type { MissingGrant } from "./missing-grant.js";
import { isPattern } from "./obstacles.js";

export interface PolicyVersion {
  readonly files: PolicyFiles;
  readonly reports: readonly FileReport[];
  readonly model: Model;
  readonly options: CompileOptions;
}

export interface ChangedPolicy {
  readonly policy: PolicyVersion;
  readonly add: JsonObject;
  readonly notEditable?: string;
}

export function readVersion(files: PolicyFiles, options: CompileOptions): PolicyVersion {
  const { model, files: reports } = readPolicy(files, options);
  return { files, reports, model, options };
}

/** `restrictedLike` is a pattern of the role whose entry's restrictions the new entry gets. Throws a `PolicyError`. */
export function withGrant(
  policy: PolicyVersion,
  role: Role,
  grant: MissingGrant,
  restrictedLike?: string,
): ChangedPolicy {
  return edited(policy, role.name, grant, (editor) =>
    addGrant(editor.bodyOf(role), grant, policy.model.dialect, restrictedLike),
  );
}

/** Adds a role that has only the grant, and a mapping that gives it to the user alone. Throws a `PolicyError`. */
export function withNewRole(policy: PolicyVersion, name: string, grant: MissingGrant, user: User): ChangedPolicy {
  const { model, files } = policy;
  return edited(policy, name, grant, (editor) => {
    const role = model.roles.findLast(({ builtIn }) => !builtIn);
    const mapping = model.mappings.findLast(({ place }) => Object.hasOwn(files, place.file));
    if (!role || !mapping) throw new NotEditableError("", "the policy lacks a file of roles or of role mappings");
    if (isPattern(user.username ?? ""))
      throw new NotEditableError("", "a mapping would read the user's name as a pattern");
    // This fails for a `role_mapping.yml`, whose entries list distinguished names and cannot name a user.
    editor.bodyOf(mapping);

    const body = addGrant({}, grant, model.dialect);
    editor.addBeside(role, name, body);
    editor.addBeside(mapping, name, mappingFor(name, user.username ?? "", model));
    return body;
  });
}

function mappingFor(role: string, username: string, { dialect }: Model): JsonObject {
  if (dialect !== "elasticsearch") return { users: [username] };
  return { enabled: true, roles: [role], rules: { field: { username } } };
}

function edited(
  policy: PolicyVersion,
  role: string,
  grant: MissingGrant,
  edit: (editor: PolicyEditor) => JsonObject,
): ChangedPolicy {
  try {
    const editor = new PolicyEditor(policy.files, policy.reports);
    const add = edit(editor);
    return { policy: readVersion({ ...policy.files, ...editor.changedFiles() }, policy.options), add };
  } catch (error) {
    if (!(error instanceof NotEditableError)) throw error;
    const add = addGrant({}, grant, policy.model.dialect);
    return { policy: { ...policy, model: withAddition(policy, role, add) }, add, notEditable: error.message };
  }
}

/** The entry is compiled as a role of its own, beside the policy's action groups, and then joined to the real role. */
function withAddition({ files, options, model }: PolicyVersion, name: string, add: JsonObject): Model {
  const ownName = "proposed-by-rolecast";
  const withEntry = { ...files, [`${ownName}.json`]: JSON.stringify({ [ownName]: add }) };
  const entry = readPolicy(withEntry, { ...options, dialect: model.dialect }).model.roles.find(
    (role) => role.name === ownName,
  );
  if (entry === undefined) return model;

  const old = model.roles.find((role) => role.name === name);
  if (old === undefined) return { ...model, roles: [...model.roles, { ...entry, name }] };
  const joined: Role = {
    ...old,
    cluster: [...old.cluster, ...entry.cluster],
    indices: [...old.indices, ...entry.indices],
    runAs: [...old.runAs, ...entry.runAs],
  };
  return { ...model, roles: model.roles.map((role) => (role === old ? joined : role)) };
}
