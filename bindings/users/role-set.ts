// A set of roles as the evaluator holds it. The evaluator's ring forgets it in time, and it is then registered again.

import { PART_PERSONAL, UNUSABLE_VALUE } from "../../assembly/layout.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import type { JsonObject } from "../types.js";
import { type RoleIds, sortedNames, withNames } from "./mapping.js";
import { renderQuery, renderVariable } from "./templates.js";
import type { NamedUser } from "./user.js";

export class RoleSet {
  readonly evaluator: Evaluator;
  readonly roles: RoleIds;
  readonly username: string;
  readonly #user: NamedUser;
  /** The user's own role set, where this one stands for other roles or for a remote cluster. */
  readonly #owner: RoleSet | undefined;
  readonly #remote: string | undefined;
  #address = 0;
  #generation = -1;
  #isPersonal = false;
  #names: readonly string[] | undefined;
  #renderable: Set<number> | undefined;

  constructor(evaluator: Evaluator, user: NamedUser, roles: RoleIds, owner?: RoleSet, remote?: string) {
    this.evaluator = evaluator;
    this.roles = roles;
    this.username = user.username;
    this.#user = user;
    this.#owner = owner;
    this.#remote = remote;
    this.#register();
  }

  /** The user's role names, sorted. */
  get names(): readonly string[] {
    if (this.#owner) return this.#owner.names;
    this.#names ??= sortedNames(this.roles, this.evaluator.text.roles);
    return this.#names;
  }

  /** Whether an index that is granted could still be refused, for a missing variable or an ambiguous restriction. */
  get restrictionsMayFail(): boolean {
    return this.#isPersonal || this.evaluator.text.keys.length > 0;
  }

  /** May overwrite the input. */
  address(): number {
    return this.#generation === this.evaluator.generation ? this.#address : this.#register();
  }

  /** Makes it the subject of the calls that follow. May overwrite the input. */
  use(): void {
    this.evaluator.wasm.useSubject(this.address());
  }

  onRemote(alias: string): RoleSet {
    return new RoleSet(this.evaluator, this.#user, this.roles, this, alias);
  }

  withRoles(names: readonly string[]): RoleSet {
    return new RoleSet(this.evaluator, this.#user, withNames(this.evaluator, [], names), this);
  }

  withOnly(roleId: number): RoleSet {
    return new RoleSet(this.evaluator, this.#user, { ids: [roleId] }, this);
  }

  /** The queries in force after the evaluator's `restrict`, filled in. `rendered` keeps them for the next index. */
  queries(rendered: Map<number, JsonObject>): JsonObject[] {
    return this.#queryIds().map((id) => {
      const query = rendered.get(id) ?? this.#render(id);
      rendered.set(id, query);
      return query;
    });
  }

  /** Throws if `queries` would. */
  checkQueries(): void {
    const { wasm, transfer } = this.evaluator;
    this.#renderable ??= new Set();
    for (let i = wasm.listQueries(); i-- > 0; ) {
      if (!this.#renderable.has(transfer[i])) this.#render(transfer[i]);
      this.#renderable.add(transfer[i]);
    }
  }

  /** The index pattern that a merge group's restrictions are filed under, filled in. */
  keyText(group: number): string {
    const { pieces } = this.evaluator.key(group);
    return pieces.map((piece) => renderVariable(piece, this.#user, this.names)).join("");
  }

  #queryIds(): number[] {
    const { wasm, transfer } = this.evaluator;
    return [...new Set(transfer.subarray(0, wasm.listQueries()))].sort((a, b) => a - b);
  }

  #render(query: number): JsonObject {
    return renderQuery(this.evaluator.text.queries[query], this.#user, this.names);
  }

  #register(): number {
    const { evaluator } = this;
    const { ids } = this.roles;
    const { transfer } = evaluator;
    for (let i = 0; i < ids.length; i++) transfer[i] = ids[i];
    const address = evaluator.register(ids.length, this.#remote);
    this.#isPersonal = (evaluator.wasm.parts() & PART_PERSONAL) !== 0;
    if (this.#isPersonal) this.#personalize();
    this.#address = address;
    this.#generation = evaluator.generation;
    return address;
  }

  #personalize(): void {
    const { evaluator } = this;
    for (const [id, variable] of evaluator.text.variables.entries()) {
      try {
        const value = renderVariable(variable, this.#user, this.names);
        if (value !== undefined) evaluator.wasm.setVariable(id, evaluator.write(value));
      } catch {
        // It may belong to a role that the user lacks, so only a question that needs it is refused.
        evaluator.wasm.setVariable(id, UNUSABLE_VALUE);
      }
    }
  }
}
