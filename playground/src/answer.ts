// The decision panel: the verdict, the picture, the reasons and the decision itself.

import type { Explanation } from "../../analysis/index.js";
import { quoteList, verdictOf } from "../../analysis/internal.js";
import type { Access, User } from "../../bindings/index.js";
import { byId, element, noteItem, prose, type Reveal, type Tone } from "./dom.js";
import { toGraph } from "./graph.js";
import { Picture } from "./picture.js";

export class Answer {
  readonly #panel = byId("answer", HTMLElement);
  readonly #verdict = byId("verdict", HTMLElement);
  readonly #notes = byId("notes", HTMLElement);
  readonly #decision = byId("decision", HTMLElement);
  readonly #picture: Picture;
  readonly #reveal: Reveal;

  constructor(reveal: Reveal) {
    this.#picture = new Picture(byId("picture", HTMLElement), reveal);
    this.#reveal = reveal;
  }

  show(user: User, explanation: Explanation): void {
    const { decision, checks, misses } = explanation;
    const verdict = verdictOf(decision);
    const deciding = checks.filter(({ allowed }) => allowed === verdict);
    const what = (deciding.length > 0 ? deciding : checks).map(({ question }) => question).join(", ");
    if (decision.error) this.#setVerdict("doubt", "No answer", decision.error.message);
    else if (verdict === undefined) this.#setVerdict("plain", "Roles", quoteList(decision.roles ?? []) || "none");
    else if (verdict) this.#setVerdict("good", decision.tenant ? `Allowed, ${decision.tenant}` : "Allowed", what);
    else this.#setVerdict("bad", "Denied", what);

    this.#picture.show(decision.roles && toGraph(user, explanation));
    const access = Object.entries(decision.access ?? {}).flatMap(([index, each]) => describeAccess(index, each));
    this.#notes.replaceChildren(
      ...checks.flatMap(({ allowed, notes }) =>
        notes.map((note) => noteItem(note, allowed ? "plain" : "bad", this.#reveal)),
      ),
      ...access.map((message) => noteItem({ message }, "good", this.#reveal)),
      ...misses.map((note) => noteItem(note, "doubt", this.#reveal)),
    );
    this.#decision.textContent = JSON.stringify(decision, null, 2);
  }

  /** While it is, what the panel shows is the answer to an earlier policy or request. */
  setBusy(isBusy: boolean): void {
    this.#panel.ariaBusy = String(isBusy);
  }

  showFault(message: string): void {
    this.#setVerdict("doubt", "No answer", message);
    this.#picture.show(undefined);
    this.#notes.replaceChildren();
    this.#decision.textContent = "";
  }

  #setVerdict(tone: Tone, word: string, message: string): void {
    this.#verdict.className = tone;
    this.#verdict.replaceChildren(element("strong", "", word), " ", prose(message));
  }
}

function describeAccess(index: string, { queries = [], fields, masked }: Access): string[] {
  const all = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(", ") || "none";
  return [
    ...queries.map((query) => `\`${index}\` shows the documents that match \`${JSON.stringify(query)}\``),
    ...(fields ? [`readable fields of \`${index}\`: ${all(fields)}`] : []),
    ...(masked ? [`masked fields of \`${index}\`: ${all(masked)}`] : []),
  ];
}
