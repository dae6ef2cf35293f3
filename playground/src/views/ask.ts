// The answer to one question: the verdict, the picture, what the user gets to see, and the reasons.

import type { Answer, CheckRequest, RestCheck } from "../../../analysis/index.js";
import type { Access } from "../../../bindings/index.js";
import { type Child, code, codeList, element, list, prose, section } from "../ui/dom.js";
import type { Asked } from "../worker/answers.js";
import { picture } from "./picture.js";
import { type Actions, badge, facts, noAnswer, type Rendered, remarkList } from "./view.js";

const MAX_JSON_LENGTH = 50_000;

export function renderAnswer({ request, explanation, isAllowed, graph }: Asked, actions: Actions): Rendered {
  const { decision, checks, misses, warnings } = explanation;
  const notesWhere = (allowed: boolean): HTMLElement | undefined => {
    const notes = checks.filter((check) => check.allowed === allowed && !check.condition).flatMap((each) => each.notes);
    return remarkList(notes, allowed ? "plain" : "bad", actions);
  };
  const restricted = Object.entries(decision.access ?? {}).filter(([, access]) => Object.keys(access).length > 0);
  const content = [
    remarkList(warnings, "warning", actions),
    decision.roles && picture(graph, actions),
    section(
      "What the user sees",
      list(restricted, ([index, access]) => accessItem(index, access, request.fields)),
    ),
    section("What the server checks", list(decision.checks ?? [], checkItem, "checks")),
    section("Why", notesWhere(false), notesWhere(true), missingActions(request, decision)),
    section("What would allow it", remarkList(misses, "warning", actions)),
    asJson(decision),
  ];
  if (decision.error) return { ...noAnswer(decision.error.message), content };

  const limits = isAllowed && restricted.length > 0 ? ", with restrictions" : "";
  const message = `\`${request.user.username}\` ${outcomeOf(request, decision, isAllowed)}${limits}`;
  return {
    verdict: isAllowed ? { tone: "good", word: "Allowed", message } : { tone: "bad", word: "Denied", message },
    content,
  };
}

function outcomeOf(request: CheckRequest, { partial, tenant }: Answer, isAllowed: boolean): string {
  const may = isAllowed ? "may" : "may not";
  if (request.rest !== undefined) return `${may} send \`${request.rest}\``;
  if (request.run_as !== undefined) return `${may} run as \`${request.run_as}\``;
  if (request.tenant !== undefined) {
    const verb = { RW: "read and write", RO: "only read", none: "use" }[tenant ?? "none"];
    return `${may} ${verb} the tenant \`${request.tenant}\``;
  }
  const indices = request.indices?.join(", ") ?? request.expression;
  const target = indices === undefined ? "the cluster" : `\`${indices}\``;
  if (request.action !== undefined) return `${may} run \`${request.action}\`${indices ? ` on ${target}` : ""}`;
  if (partial === "actions") return `has only part of \`${request.privilege}\` on ${target}`;
  if (partial === "indices") return `has \`${request.privilege}\` on only part of ${target}`;
  return `${isAllowed ? "has" : "does not have"} \`${request.privilege}\` on ${target}`;
}

function accessItem(index: string, access: Access, asked: readonly string[] | undefined): HTMLElement {
  const { queries, fields = [], masked = [], restricts_fields } = access;
  const namesOrNothing = (names: readonly string[]): Child => names.length > 0 && codeList(names);
  const texts = queries?.filter((query) => !("match_none" in query)).map((query) => JSON.stringify(query));
  const documents = texts?.length ? element("span", "", "those that match ", codeList(texts, " or ")) : "none";
  const someFields = "some may be hidden or masked; ask about them by name, or see What can they do?";
  const details = facts(
    ["Index", code(index)],
    ["Documents", texts ? documents : "all"],
    ["Fields", asked === undefined && (restricts_fields ? someFields : "all")],
    ["Readable fields", namesOrNothing(fields.filter((field) => !masked.includes(field)))],
    ["Masked fields", namesOrNothing(masked)],
    ["Hidden fields", namesOrNothing(asked?.filter((field) => !fields.includes(field)) ?? [])],
  );
  return element("li", "box", details);
}

function checkItem({ action, indices, allowed, denied = [], condition }: RestCheck): HTMLElement {
  const isPartly = denied.length > 0 && denied.join() !== indices?.join();
  const what = element(
    "span",
    "",
    code(action),
    indices && element("span", "", " on ", codeList(indices)),
    isPartly && element("span", "help", "Denied on ", codeList(denied)),
    condition !== undefined && prose(`Needed only if ${condition}`, "help"),
  );
  return element("li", "", allowed ? badge("good", "allowed") : badge(condition ? "warning" : "bad", "denied"), what);
}

function missingActions({ privilege }: CheckRequest, { partial, missing = [] }: Answer): Child {
  if (privilege === undefined || partial !== "actions" || missing.length === 0) return undefined;
  return element("p", "note bad", "These actions are missing: ", codeList(missing));
}

function asJson(decision: Answer): HTMLElement {
  const text = JSON.stringify(decision, null, 2);
  const block = element("pre", "box");
  block.textContent = text.length > MAX_JSON_LENGTH ? `${text.slice(0, MAX_JSON_LENGTH)}\n…` : text;
  return element("details", "", element("summary", "", "The decision as JSON"), block);
}
