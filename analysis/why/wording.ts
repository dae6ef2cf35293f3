// Puts a fix into words, with what the admin should know before applying it.

import { isRestricted, type Model, matches, type Role } from "../../compiler/internal.js";
import type { Note } from "../explain/types.js";
import { quoteList } from "../words.js";
import type { MissingGrant } from "./missing-grant.js";
import { ALIASES, type RefusedRequest } from "./refused-request.js";

export function summaryOf(
  request: RefusedRequest,
  grant: MissingGrant,
  role: string,
  isNew: boolean,
  restrictedLike?: string,
): string {
  if (isNew) return `give \`${request.user.username}\` a new role \`${role}\`, with ${describe(grant)}`;
  const restrictions = restrictedLike === undefined ? "" : `, with the restrictions that \`${restrictedLike}\` has`;
  return `in role \`${role}\`, add ${describe(grant)}${restrictions}`;
}

function describe({ cluster, names, privileges, runAs, remote }: MissingGrant): string {
  if (runAs !== undefined) return `\`run_as\` for \`${runAs}\``;
  const parts: string[] = [];
  if (names.length > 0) parts.push(`${quoteList(privileges)} on ${quoteList(names)}`);
  if (cluster.length > 0) parts.push(`${quoteList(cluster)} on the cluster`);
  return parts.join(", and ") + (remote === undefined ? "" : `, for the remote cluster \`${remote}\``);
}

/** Another role's restrictions are a sign that the index holds something that the fix should not show either. */
export function restrictionsElsewhere(model: Model, indices: readonly string[]): Note[] {
  return model.roles.flatMap(({ name, builtIn, indices: entries }) => {
    const patterns = entries.filter(isRestricted).flatMap(({ names }) => names.filter(({ pieces }) => !pieces));
    const pattern = patterns.find(({ syntax }) => indices.some((index) => matches(syntax, index)));
    if (builtIn || !pattern) return [];
    const message = `role \`${name}\` restricts documents or fields on \`${pattern.text}\`, but this fix shows all of them`;
    const help = `if the user should not see everything, give them \`${name}\` instead, or repeat its restrictions`;
    return [{ code: "shows-everything", message, help, role: name, place: pattern.place }];
  });
}

export function cautionsFor(
  request: RefusedRequest,
  grant: MissingGrant,
  role: Role | undefined,
  restrictedLike: string | undefined,
): Note[] {
  const notes: Note[] = [];
  if (grant.runAs !== undefined) {
    notes.push({ code: "run-as", message: `whoever has this role can then do everything that \`${grant.runAs}\` can` });
  }
  if (grant.isRestricted) {
    const message = "this opens a restricted index, which holds the cluster's own data, such as credentials";
    notes.push({ code: "restricted-index", message, help: "use that feature's own API instead, if you can" });
  }
  const readsDocuments =
    grant.names.length > 0 && request.actions.some((action) => action.startsWith("indices:data/read/"));
  if (readsDocuments && restrictedLike === undefined && role?.indices.some(isRestricted)) {
    const message = "the role restricts documents or fields on other indices, and the new grant has no restriction";
    notes.push({ code: "unrestricted-entry", message, help: "add one if these indices hold the same kind of data" });
  }
  if (request.actions.includes(ALIASES)) {
    const message = "the server checks this on the alias's own name too, which its message leaves out";
    notes.push({ code: "also-needed", message, help: "give the alias as a further index of the request" });
  }
  if (grant.conditional.length > 0) {
    const message = `a document for a new index, or with a new field, also needs ${quoteList(grant.conditional)}`;
    notes.push({ code: "also-needed", message });
  }
  return notes;
}
