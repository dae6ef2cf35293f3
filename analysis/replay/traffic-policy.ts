// A policy as the users of a log meet it: who holds which roles, and what those allow.

import { type Decision, internalUser, type Policy, type Subject, type User } from "../../bindings/index.js";
import type { IndexGrant, Model, Role } from "../../compiler/internal.js";
import type { LoggedCheck } from "../audit-log/types.js";
import { fieldTestsIn } from "../mapping-rules/parts.js";
import { ANY_NAME, EMPTY_ROLE, loadModel, withDirectRoles } from "../model/probe.js";
import type { Requirement } from "./requirements.js";
import { readUsers } from "./users.js";

export interface Caller {
  /** With all the roles in `roles`, and no need of a mapping. */
  readonly user: User & { readonly roles: readonly string[] };
  /** False if the user may hold further roles that we cannot see. */
  readonly isKnown: boolean;
  /** Those of the user's roles that the policy defines. */
  readonly roles: readonly Role[];
  readonly subject: Subject;
}

/** The evaluator only reports these once it has found the action granted. */
const RESTRICTION_ERRORS = ["missing-variable", "ambiguous-restriction"];
/** Any name will do for a policy whose entries all match every name. */
const SOME_INDEX = "index";

export function mapsByAddress({ mappings }: Model): boolean {
  return mappings.some(({ rule }) => fieldTestsIn(rule).some(({ field }) => /^(ip|hostname)$/.test(field.source)));
}

export function isGranted({ allowed, error }: Decision): boolean {
  return allowed === true || RESTRICTION_ERRORS.includes(error?.code ?? "");
}

export class TrafficPolicy {
  readonly model: Model;
  readonly #withMappings: Policy;
  readonly #withoutMappings: Policy;
  readonly #users: ReadonlyMap<string, User>;
  readonly #rolesByName: ReadonlyMap<string, Role>;
  readonly #onlyRole: string | undefined;
  readonly #callers = new Map<string, Caller>();
  #ignoringNames: ((caller: Caller) => Subject) | undefined;
  #starsOnly: ((caller: Caller) => Subject) | undefined;

  /** With `onlyRole`, every user holds that role and no other. */
  constructor(model: Model, catalog: unknown, users: unknown, onlyRole?: string) {
    this.#onlyRole = onlyRole;
    this.model = model;
    this.#rolesByName = new Map(model.roles.map((role) => [role.name, role]));
    // Only the names of roles matter to this one, and their grants are slow to compile.
    this.#withMappings = loadModel({ ...model, roles: model.roles.map(({ name }) => ({ ...EMPTY_ROLE, name })) });
    this.#withoutMappings = loadModel(withDirectRoles(model, model.roles), catalog);
    this.#users = readUsers(users, this.#withMappings);
  }

  setCatalog(catalog: unknown): void {
    this.#withoutMappings.setCatalog(catalog);
  }

  callerOf(check: LoggedCheck): Caller {
    const key = JSON.stringify([check.user, check.roles, check.directRoles, check.address]);
    const caller = this.#callers.get(key) ?? this.#findCaller(check);
    this.#callers.set(key, caller);
    return caller;
  }

  /** Leaves out those that the policy does not define. */
  rolesNamed(names: readonly string[]): Role[] {
    return names.flatMap((name) => this.#rolesByName.get(name) ?? []);
  }

  /** Whether the user has the action on at least one index. */
  hasSomewhere(caller: Caller, action: string): boolean {
    this.#ignoringNames ??= this.#loadWith((grant) => grant.names.length > 0);
    return this.#ignoringNames(caller).can(action, SOME_INDEX);
  }

  /** Whether the user has the action through the pattern `*`, and so on any index that a request might name. */
  hasEverywhere(caller: Caller, action: string): boolean {
    this.#starsOnly ??= this.#loadWith((grant) => grant.names.some(({ text }) => text === "*"));
    return this.#starsOnly(caller).can(action, SOME_INDEX);
  }

  /** The user's roles that each meet at least a part of the requirement. */
  rolesMeeting(caller: Caller, { kind, actions, names }: Requirement): string[] {
    return caller.user.roles.filter((role) => {
      const alone = this.#caller(caller.user, [role], true);
      if (kind === "run-as") return alone.subject.decide({ run_as: names[0] }).allowed;
      return actions.some((action) => {
        if (kind === "cluster" || kind === "all-indices") return alone.subject.can(action);
        if (names.length === 0) return this.hasSomewhere(alone, action);
        return names.some((name) => isGranted(alone.subject.decide({ action, indices: [name] })));
      });
    });
  }

  #findCaller({ user: username, roles, directRoles = [], address }: LoggedCheck): Caller {
    const given = this.#users.get(username);
    const internal = internalUser(this.#withMappings, username);
    const user: User = { username, ip: address, ...internal, ...given };
    if (this.#onlyRole !== undefined) return this.#caller(user, [this.#onlyRole], true);
    if (roles !== undefined && given === undefined) return this.#caller(user, roles, true);

    const isKnown = given !== undefined || internal !== undefined;
    // An `except` rule of Elasticsearch could hold for a user only because the groups are missing.
    if (!isKnown && this.model.dialect === "elasticsearch") return this.#caller(user, [], false);
    const mapped = this.#withMappings.subject({ ...user, roles: user.roles ?? directRoles }).roles;
    return this.#caller(user, mapped, isKnown);
  }

  #caller(withoutRoles: User, roles: readonly string[], isKnown: boolean): Caller {
    const user = { ...withoutRoles, roles };
    return { user, isKnown, roles: this.rolesNamed(roles), subject: this.#withoutMappings.subject(user) };
  }

  /** The policy with only the chosen index entries, each changed to match every name and to restrict nothing. */
  #loadWith(isChosen: (grant: IndexGrant) => boolean): (caller: Caller) => Subject {
    const roles = this.model.roles.map((role) => ({
      ...role,
      indexExclusions: [],
      indices: role.indices
        .filter((grant) => grant.clusters === undefined && isChosen(grant))
        .map(({ place, privileges }) => ({ place, privileges, names: [ANY_NAME], coversRestricted: true })),
    }));
    const policy = loadModel(withDirectRoles(this.model, roles));
    const subjects = new WeakMap<Caller, Subject>();
    return (caller) => {
      const subject = subjects.get(caller) ?? policy.subject(caller.user);
      subjects.set(caller, subject);
      return subject;
    };
  }
}
