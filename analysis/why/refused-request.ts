// Turns a refusal message into the user and the questions that it stands for.

import { internalUser, type Policy, type Question, type User } from "../../bindings/index.js";
import { catalogOf } from "../../bindings/internal.js";
import { type Model, matches } from "../../compiler/internal.js";
import type { Note } from "../explain/types.js";
import { quoteList } from "../words.js";
import type { RefusalMessage } from "./messages.js";

export interface RefusedRequest {
  readonly user: User;
  readonly actions: readonly string[];
  /** Names, or patterns with `*`. Empty if neither the message nor the caller gives any. */
  readonly indices: readonly string[];
  readonly bulkOperations: readonly string[];
  readonly runAs?: string;
  readonly remote?: string;
}

export const ALIASES = "indices:admin/aliases";

/** Takes the place of `*` in a name, so that only a grant on the whole pattern is likely to match. */
const ANY_TEXT = "any~text";

export function refusedRequest(message: RefusalMessage, user: User, indices: readonly string[]): RefusedRequest {
  const { actions, bulkOperations = [], runAs, remote } = message;
  // The server checks an alias's own name too, which its message leaves out.
  const named = [...new Set([...namedIndices(message), ...(actions.includes(ALIASES) ? indices : [])])];
  // OpenSearch's bulk response names an alias's write index, so the caller may know better.
  const takesGiven = indices.length > 0 && message.server === "opensearch" && message.resolvedIndices === undefined;
  return { user, actions, indices: named.length === 0 || takesGiven ? indices : named, bulkOperations, runAs, remote };
}

function namedIndices({ indices = [], resolvedIndices = [] }: RefusalMessage): string[] {
  const isPlain = (name: string): boolean => !/^[-<]|\*|^_all$/.test(name);
  if (indices.every(isPlain)) return [...indices];
  const names = resolvedIndices.length > 0 ? resolvedIndices : indices;
  // Elasticsearch writes `-*` for a wildcard that matched nothing.
  return names.filter((name) => !name.startsWith("-")).map((name) => (name === "_all" ? "*" : name));
}

/** What the message, the caller and the policy's own users say of the user, added up. */
export function refusedUser(message: RefusalMessage, given: User, policy: Policy): { user: User; notes: Note[] } {
  const username = message.username ?? given.username ?? undefined;
  const known = (username === undefined ? undefined : internalUser(policy, username)) ?? {};
  const union = (...lists: (readonly string[] | null | undefined)[]): string[] => [
    ...new Set(lists.flatMap((list) => list ?? [])),
  ];

  const user: User = { ...known, ...given, username };
  if (message.server === "opensearch") {
    user.backend_roles = union(message.backendRoles ?? known.backend_roles, given.backend_roles);
    user.attributes = { ...known.attributes, ...given.attributes };
  }
  if (policy.dialect === "search-guard-6") return { user, notes: [] };

  user.roles = union(known.roles, given.roles);
  const held = policy.subject(user).roles;
  const unexplained = (message.roles ?? []).filter((role) => !held.includes(role));
  user.roles = union(user.roles, unexplained);
  // Elasticsearch's message has no groups, so its roles can seldom be traced to a mapping.
  if (unexplained.length === 0 || message.server === "elasticsearch") return { user, notes: [] };
  const note = `the server gave the user ${quoteList(unexplained)}, which no mapping of this policy gives them`;
  return { user, notes: [{ code: "role-from-message", message: note, help: "the answer assumes that they have it" }] };
}

export function isClusterAction(model: Model, action: string): boolean {
  return matches(model.switches.clusterActions, action);
}

/** An index action is left out if the request names no index. */
export function questionsOf(request: RefusedRequest, model: Model, policy: Policy): Question[] {
  const { actions, indices, runAs, remote } = request;
  if (runAs !== undefined) return [{ run_as: runAs }];
  const where = remote === undefined ? {} : { remote };
  // Elasticsearch narrows an expression to what is allowed, so there it would never be refused.
  const canResolve = catalogOf(policy) !== undefined && model.switches.expressions !== "narrow-wildcards";

  return actions.flatMap((action): Question[] => {
    if (isClusterAction(model, action)) return [{ action, ...where }];
    if (indices.length === 0) return [];
    if (canResolve && indices.some((name) => name.includes("*"))) return [{ action, expression: indices.join(",") }];
    return [{ action, indices: indices.map(sampleName), ...where }];
  });
}

export function sampleName(pattern: string): string {
  return pattern.replaceAll("*", ANY_TEXT);
}

export function allows(policy: Policy, user: User, questions: readonly Question[]): boolean {
  return questions.every((question) => policy.decide({ ...question, user }).allowed === true);
}
