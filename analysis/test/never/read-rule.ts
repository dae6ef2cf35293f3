// Reads the `never` of a test, and resolves its privilege and patterns against the policy.

import {
  complement,
  expectKeys,
  expectMap,
  get,
  intersection,
  isEmpty,
  literal,
  type Model,
  type Node,
  type Report,
  type Syntax,
  union,
} from "../../../compiler/internal.js";
import { findPrivilege, unknownPrivilege } from "../../actions/privileges.js";
import { wildcard } from "../../questions/patterns.js";
import type { Names } from "../names.js";
import { flag, itemsOf } from "../readers.js";
import type { NeverRule } from "./types.js";

const KEYS = ["privilege", "action", "indices", "fields", "except_roles", "except_unused_built_ins"];

/** `field_caps` only describes fields, and does not read their values. */
const READS_DOCUMENTS = intersection([
  wildcard("indices:data/read/*"),
  complement(wildcard("indices:data/read/field_caps*")),
]);

/** Anything else in a pattern would match no index, and so make the rule pass without checking anything. */
const INDEX_PATTERN = /^[^-\s,:?\\/"<>|#][^\s,:?\\/"<>|#]*$/;

type Actions = Pick<NeverRule, "actions" | "failureActions">;

export function readNeverRule(node: Node, model: Model, names: Names, report: Report): NeverRule | undefined {
  const map = expectMap(node, "`never`", report);
  if (!map) return undefined;
  expectKeys(map, KEYS, "`never`", report);
  const indices = readIndices(get(map, "indices"), report);
  const fields = readPatterns(get(map, "fields"), "`fields`", report);
  const exceptRoles = itemsOf(get(map, "except_roles"), "`except_roles`", report);
  for (const role of exceptRoles) names.checkRole(role);
  const exceptUnused = get(map, "except_unused_built_ins");

  const written = readActions(map, indices !== undefined, model, names, report);
  if (!written) return undefined;
  const { clusterActions } = model.switches;
  const level = indices ? complement(clusterActions) : clusterActions;
  const counted = (actions: Syntax): Syntax => intersection([actions, level, ...(fields ? [READS_DOCUMENTS] : [])]);
  const actions = counted(written.actions);
  const failureActions = indices && written.failureActions && counted(written.failureActions);
  if (isEmpty(actions) && (!failureActions || isEmpty(failureActions))) {
    reportNothingToCheck(map, indices !== undefined, fields !== undefined, report);
  }
  return {
    actions,
    failureActions,
    indices,
    fields,
    exceptRoles: new Set(exceptRoles.map(({ text }) => text)),
    exceptUnusedBuiltIns:
      exceptUnused !== undefined && flag(exceptUnused, "`except_unused_built_ins`", report) === true,
  };
}

function readActions(map: Node, isOnIndices: boolean, model: Model, names: Names, report: Report): Actions | undefined {
  const actions = itemsOf(get(map, "action"), "`action`", report);
  const privileges = itemsOf(get(map, "privilege"), "`privilege`", report);
  if (actions.length + privileges.length === 0) {
    report.error(
      map.place,
      "missing-key",
      "`never` needs a `privilege` or an `action`",
      "add `privilege: read`, for example",
    );
    return undefined;
  }
  for (const action of actions) names.checkAction(action);

  const [level, otherLevel] = isOnIndices ? (["index", "cluster"] as const) : (["cluster", "index"] as const);
  const found = privileges.flatMap(({ text, place }) => {
    const privilege = findPrivilege(model, text, level);
    if (privilege) return [privilege];
    if (findPrivilege(model, text, otherLevel)) reportNothingToCheck(map, isOnIndices, false, report);
    else report.error(place, "unknown-privilege", unknownPrivilege(model, text, level).message);
    return [];
  });
  if (found.length < privileges.length || report.hasErrors) return undefined;
  const onFailures = model.switches.selectors ? found.flatMap(({ failureActions }) => failureActions ?? []) : [];
  return {
    actions: union([...actions.map(({ text }) => literal(text)), ...found.map((privilege) => privilege.actions)]),
    failureActions: onFailures.length > 0 ? union(onFailures) : undefined,
  };
}

function readIndices(node: Node | undefined, report: Report): Syntax | undefined {
  for (const { text, place } of itemsOf(node, "`indices`", report)) {
    if (INDEX_PATTERN.test(text) && text !== "_all") continue;
    const help = "write each local index name as an item of its own; `*` is the only wildcard";
    report.error(place, "bad-pattern", `\`${text}\` matches no index`, help);
  }
  return readPatterns(node, "`indices`", report);
}

function readPatterns(node: Node | undefined, what: string, report: Report): Syntax | undefined {
  if (node === undefined) return undefined;
  const items = itemsOf(node, what, report).filter(({ text }) => text !== "");
  if (items.length === 0) report.error(node.place, "empty-list", `${what} is empty, so the test would check nothing`);
  return union(items.map(({ text }) => wildcard(text)));
}

function reportNothingToCheck({ place }: Node, isOnIndices: boolean, hasFields: boolean, report: Report): void {
  if (!isOnIndices) {
    report.error(place, "wrong-level", "this is checked on indices", 'add `indices`, such as `indices: ["*"]`');
  } else if (hasFields) {
    report.error(place, "wrong-level", "`fields` needs an action that reads documents", "use `privilege: read`");
  } else {
    report.error(place, "wrong-level", "this is checked on the cluster, not on indices", "remove `indices`");
  }
}
