// Puts one question to one role at a time.

import { type Policy, type Question, RolecastError } from "../../bindings/index.js";
import { catalogOf, concreteIndices } from "../../bindings/internal.js";
import type { Model, Role } from "../../compiler/internal.js";
import { loadModel, type Probe } from "../model/probe.js";
import { isCompound, outcomeOf } from "../questions/answer.js";
import { badQuestion, type Outcome } from "../questions/context.js";
import { hasWildcard } from "../questions/patterns.js";
import { showsNoDocuments } from "../questions/protected.js";
import { withRemote } from "../questions/remote.js";
import type { CheckQuestion } from "../questions/types.js";
import { BACKING_INDEX, catalogHelp } from "../warnings/missing-catalog.js";
import { checkActionName } from "../warnings/names.js";
import type { OptionSyntax, QuestionWarning } from "../warnings/types.js";
import type { WhoCanQuestion } from "./types.js";

export const SOMEONE = { username: "someone" };

export class RoleQuestion {
  readonly #model: Model;
  /** It has no roles, and serves only to give the dialect and the catalog. */
  readonly #policy: Policy;
  readonly #syntax: OptionSyntax;
  readonly #question: CheckQuestion;
  readonly #remoteWarnings: readonly QuestionWarning[];

  constructor(model: Model, catalog: unknown, asked: WhoCanQuestion, syntax: OptionSyntax) {
    const { action, privilege, rest, body, index } = asked;
    if ((action ?? privilege ?? rest) === undefined) badQuestion("ask about an action, a privilege or a REST call");
    if (action !== undefined && index !== undefined && hasWildcard(index)) {
      const remedy = `give one index, or use \`${syntax("privilege", action)}\` to ask about the wildcard`;
      badQuestion(`\`${index}\` is not a plain name: ${remedy}`);
    }
    this.#model = model;
    this.#policy = loadModel({ ...model, roles: [], mappings: [] }, catalog);
    this.#syntax = syntax;
    const indices = index === undefined ? undefined : [index];
    const { question, warnings } = withRemote(this.#policy, { action, privilege, rest, body, indices });
    this.#question = question;
    this.#remoteWarnings = warnings;
  }

  get isCompound(): boolean {
    return isCompound(this.#question);
  }

  /** `probe` must answer for `role` alone. Throws a `RolecastError` for a question that has no answer. */
  ask(role: Role, probe: Probe): Outcome {
    const common = { policy: this.#policy, model: this.#model, syntax: this.#syntax, takesWildcardsWhole: true };
    const outcome = outcomeOf({ ...common, user: SOMEONE, roles: [role], decide: probe }, this.#question);
    const { error } = outcome.answer;
    if (error?.message.includes("`indices`") && this.#question.indices === undefined) {
      badQuestion(`\`${this.#question.action}\` needs an index: add \`${this.#syntax("index", "NAME")}\``);
    }
    if (error) throw new RolecastError(error.code, error.message);
    return outcome;
  }

  /** The smallest plain questions that the outcome rests on: one for each action on each name. */
  piecesOf({ parts }: Outcome): Question[] {
    const plain = { question: this.#question, names: this.#question.indices };
    const deciding = this.isCompound ? parts.filter(({ condition }) => condition === undefined) : [plain];
    return deciding.flatMap(({ question, names }): Question[] => {
      const { action, remote, types } = question;
      if (names === undefined) return [{ action, remote }];
      return names
        .flatMap((name) => this.#withMembers(name))
        .map((name) => ({ action, remote, types, indices: [name] }));
    });
  }

  /** `outcome` is that of a role that grants everything. */
  warningsFor(outcome: Outcome): QuestionWarning[] {
    const { action } = this.#question;
    const warnings = [
      ...this.#remoteWarnings,
      ...(outcome.warnings ?? []).filter(({ code }) => code !== "missing-catalog"),
    ];
    const misspelled = action === undefined ? undefined : checkActionName(action, this.#syntax);
    if (misspelled) warnings.push(misspelled);
    for (const { action = "", indices: [name] = [] } of this.piecesOf(outcome)) {
      if (showsNoDocuments(this.#model, action, name)) {
        const message = `\`${name}\` is a system index or a protected one, so no role gets any documents from it`;
        warnings.push({ code: "no-documents", message });
      }
      if (name !== undefined && BACKING_INDEX.test(name) && !catalogOf(this.#policy)) {
        const message = `\`${name}\` looks like a backing index; without a catalog, roles that grant its data stream are left out`;
        warnings.push({ code: "missing-catalog", message, help: catalogHelp(this.#syntax) });
      }
    }
    return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
  }

  /** Where the server checks an alias by its indices, several roles can grant it between them. */
  #withMembers(name: string): string[] {
    const entry = this.#model.switches.aliases === "by-name" ? undefined : catalogOf(this.#policy)?.related.get(name);
    return [name, ...(entry ? concreteIndices(entry).map((member) => member.name) : [])];
  }
}
