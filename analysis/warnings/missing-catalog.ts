// Finds answers that a catalog could change. It asks again with small made-up catalogs, one for each way in which a
// server's answer depends on what the cluster holds, and reports those that make a difference.

import type { Decision, DecisionRequest, Policy } from "../../bindings/index.js";
import { catalogOf, MappedSubject, own, textOf } from "../../bindings/internal.js";
import { quoteList } from "../words.js";
import { KEY_SYNTAX, type OptionSyntax, type QuestionWarning } from "./types.js";

/** `.ds-logs-2026.01.31-000001` belongs to the data stream `logs`. OpenSearch leaves out the date. */
export const BACKING_INDEX = /^\.ds-(.+?)(?:-\d{4}\.\d{2}\.\d{2})?-\d{6}$/;

/** Index names cannot contain `#`, so no question is about this one. */
const OTHER_INDEX = "#other";

/** Something that may be true of the cluster. */
interface Assumption {
  readonly catalog: object;
  /** Completes "if ...", for the names whose answer changes. */
  readonly condition: (names: string) => string;
  /** A data stream's restrictions are listed under its backing indices, so only the verdict can be compared. */
  readonly comparesVerdictOnly?: boolean;
}

/** Empty if the policy has a catalog. The policy is left as it was found. */
export function missingCatalogWarnings(
  policy: Policy,
  request: DecisionRequest,
  syntax: OptionSyntax = KEY_SYNTAX,
): QuestionWarning[] {
  if (catalogOf(policy)) return [];
  const decision = policy.decide(request);
  if (!decision.roles) return [];
  const { action, remote } = request;
  if (action === undefined || remote !== undefined) return [];

  const names = request.indices ?? decision.indices;
  const reasons = names
    ? assumptionsFor(policy, names).flatMap((each) => differences(policy, request, names, each))
    : reasonsWithoutIndices(policy, request, action, decision);
  return reasons.map((reason) => ({
    code: "missing-catalog",
    message: `this answer depends on the cluster's indices, and no catalog was given: ${reason}`,
    help: catalogHelp(syntax),
  }));
}

export function catalogHelp(syntax: OptionSyntax): string {
  return `save the response of \`GET _resolve/index/*?expand_wildcards=all\` and pass it as \`${syntax("catalog", "FILE")}\``;
}

function reasonsWithoutIndices(
  policy: Policy,
  request: DecisionRequest,
  action: string,
  { allowed }: Decision,
): string[] {
  if (textOf(policy).allIndices !== "each-index" || allowed || !action.startsWith("indices:")) return [];
  if (MappedSubject.isClusterLevel(policy.subject(request.user), action) || request.expression !== undefined) return [];
  return ["with no index named, the action is allowed if it is granted on every index that exists"];
}

function assumptionsFor(policy: Policy, names: readonly string[]): Assumption[] {
  const { aliases, keys } = textOf(policy);
  const indices = names.map((name) => ({ name }));
  const assumptions: Assumption[] = [{ catalog: { indices }, condition: (changed) => `${changed} exists` }];

  const streams = names.flatMap((name) => {
    const [, stream] = BACKING_INDEX.exec(name) ?? [];
    return stream === undefined || names.includes(stream) ? [] : [{ name: stream, backing_indices: [name] }];
  });
  if (streams.length > 0) {
    const condition = (changed: string): string => `${changed} is a backing index of a data stream`;
    assumptions.push({ catalog: { data_streams: streams }, condition });
  }
  if (aliases === "by-name") {
    assumptions.push({
      catalog: { data_streams: names.map((name) => ({ name, backing_indices: [OTHER_INDEX] })) },
      condition: (changed) => `${changed} is a data stream`,
      comparesVerdictOnly: true,
    });
  }

  // In Search Guard, a pattern that matches any alias stops resolving to plain indices, and may lose its restriction.
  const patterns = new Set(keys.map(({ pieces }) => pieces.map(({ text }) => text).join("")));
  const aliasNames = [...patterns].filter((text) => text.includes("*")).map((text) => text.replaceAll("*", "#"));
  const hidden = indices
    .filter(({ name }) => name.startsWith("."))
    .map((index) => ({ ...index, attributes: ["hidden"] }));
  if (patterns.size > 0 && hidden.length > 0) {
    assumptions.push({ catalog: { indices: hidden }, condition: (changed) => `${changed} is a hidden index` });
  }
  if (aliasNames.length > 0) {
    assumptions.push({
      catalog: { indices, aliases: aliasNames.map((name) => ({ name, indices: [OTHER_INDEX] })) },
      condition: (changed) => `a pattern that restricts ${changed} also matches an alias`,
    });
  }
  return assumptions;
}

function differences(
  policy: Policy,
  request: DecisionRequest,
  names: readonly string[],
  { catalog, condition, comparesVerdictOnly }: Assumption,
): string[] {
  const { expression: _, expand_wildcards: __, ignore_unavailable: ___, ...common } = request;
  const decideEach = (): Decision[] => names.map((name) => policy.decide({ ...common, indices: [name] }));
  const before = decideEach();
  const after = withCatalog(policy, catalog, decideEach);

  const namesByEffect = new Map<string, string[]>();
  for (const [position, name] of names.entries()) {
    const effect = effectOn(name, before[position], after[position], comparesVerdictOnly);
    if (effect) namesByEffect.set(effect, [...(namesByEffect.get(effect) ?? []), name]);
  }
  return [...namesByEffect].map(([effect, changed]) => `if ${condition(quoteList(changed))}, ${effect}`);
}

function effectOn(name: string, before: Decision, after: Decision, comparesVerdictOnly = false): string | undefined {
  if (before.allowed !== after.allowed) return `the request is ${after.allowed ? "allowed" : "denied"}`;
  if (comparesVerdictOnly) return undefined;
  const restrictionsIn = ({ access }: Decision): string => JSON.stringify(own(access, name));
  if (restrictionsIn(before) === restrictionsIn(after)) return undefined;
  return "the server applies different document or field restrictions";
}

function withCatalog<T>(policy: Policy, catalog: object, work: () => T): T {
  policy.setCatalog(catalog);
  try {
    return work();
  } finally {
    policy.setCatalog(null);
  }
}
