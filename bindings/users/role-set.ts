// A set of roles as the evaluator holds it. The evaluator's ring forgets it in time, and it is then admitted again.

import { PART_PERSONAL, UNUSABLE_VALUE } from "../../assembly/layout.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import type { JsonObject } from "../types.js";
import { type RoleSet, sortedNames, withNames } from "./mapping.js";
import { renderQuery, renderVariable } from "./templates.js";
import type { NamedUser } from "./user.js";

export class Holder {
  readonly evaluator: Evaluator;
  readonly roles: RoleSet;
  readonly username: string;
  readonly #user: NamedUser;
  /** The user's own holder, where this one stands for other roles or for a remote cluster. */
  readonly #owner: Holder | undefined;
  readonly #remote: string | undefined;
  #address = 0;
  #lap = -1;
  #isPersonal = false;
  #names: readonly string[] | undefined;
  #renderable: Set<number> | undefined;

  constructor(evaluator: Evaluator, user: NamedUser, roles: RoleSet, owner?: Holder, remote?: string) {
    this.evaluator = evaluator;
    this.roles = roles;
    this.username = user.username;
    this.#user = user;
    this.#owner = owner;
    this.#remote = remote;
    this.#admit();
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
    return this.#lap === this.evaluator.lap ? this.#address : this.#admit();
  }

  /** Makes it the subject of the calls that follow. May overwrite the input. */
  use(): void {
    this.evaluator.wasm.useSubject(this.address());
  }

  onRemote(alias: string): Holder {
    return new Holder(this.evaluator, this.#user, this.roles, this, alias);
  }

  withRoles(names: readonly string[]): Holder {
    return new Holder(this.evaluator, this.#user, withNames(this.evaluator, [], names), this);
  }

  withOnly(roleId: number): Holder {
    return new Holder(this.evaluator, this.#user, { ids: [roleId] }, this);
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
    const { wasm, exchange } = this.evaluator;
    this.#renderable ??= new Set();
    for (let i = wasm.listQueries(); i-- > 0; ) {
      if (!this.#renderable.has(exchange[i])) this.#render(exchange[i]);
      this.#renderable.add(exchange[i]);
    }
  }

  /** The index pattern that a pool's restrictions are filed under, filled in. */
  keyText(pool: number): string {
    const pieces = this.evaluator.key(pool);
    return pieces.map((piece) => renderVariable(piece, this.#user, this.names)).join("");
  }

  #queryIds(): number[] {
    const { wasm, exchange } = this.evaluator;
    return [...new Set(exchange.subarray(0, wasm.listQueries()))].sort((a, b) => a - b);
  }

  #render(query: number): JsonObject {
    return renderQuery(this.evaluator.text.queries[query], this.#user, this.names);
  }

  #admit(): number {
    const { evaluator } = this;
    const address = evaluator.admit(this.roles.ids, this.#remote);
    this.#isPersonal = (evaluator.wasm.parts() & PART_PERSONAL) !== 0;
    if (this.#isPersonal) this.#personalize();
    this.#address = address;
    this.#lap = evaluator.lap;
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
