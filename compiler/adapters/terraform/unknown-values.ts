// Refuses a planned resource whose policy Terraform will know only after it applies the plan.

import type { Place } from "../../diagnostics.js";
import { asItems } from "../../sources/build.js";
import type { Node } from "../../sources/document.js";
import { entriesOf, get, stringOf } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { configurationOf } from "./configuration.js";
import { isIgnoredAttribute } from "./resources.js";

/** The provider marks these as unknown when the configuration does not write them. */
const COMPUTED_ATTRIBUTES = ["metadata", "allow_restricted_indices", "except", "full_name", "email"];

const HELP =
  "apply what it depends on first, or write a value that is known, such as a resource's name instead of its `id`";

interface UnknownValue {
  /** The keys that lead to it, without the positions in lists. */
  readonly path: readonly string[];
  readonly place: Place;
}

/** `change` is the resource's entry in `resource_changes`. */
export function checkUnknownValues(plan: Node, change: Node, values: Node | undefined, report: Report): void {
  const address = stringOf(get(change, "address"));
  for (const { path, place } of unknownValuesIn(get(change, "change", "after_unknown"), [])) {
    if (isIgnoredAttribute(path[0] ?? "")) continue;
    const name = path.join(".");
    const isComputed = COMPUTED_ATTRIBUTES.includes(path.at(-1) ?? "");
    const expressions = get(configurationOf(plan, change), "expressions");
    if (!isComputed || expressions === undefined || hasExpression(expressions, path)) {
      report.error(
        place,
        "unknown-value",
        `\`${name}\` of \`${address}\` is not known until the plan is applied`,
        HELP,
      );
    } else if (path.at(-1) === "except" && hasDynamicBlocks(expressions, values, path.slice(0, -1))) {
      const message = `\`${name}\` of \`${address}\` is unknown in a \`dynamic\` block, and is taken as not set`;
      report.warn(place, "unknown-value", message, "if the block sets it, check the state after applying");
    }
  }
}

function unknownValuesIn(node: Node | undefined, path: readonly string[]): UnknownValue[] {
  if (node?.kind === "scalar") return node.value === true ? [{ path, place: node.place }] : [];
  if (node?.kind === "list") return node.items.flatMap((item) => unknownValuesIn(item, path));
  return entriesOf(node).flatMap(({ key, value }) => unknownValuesIn(value, [...path, key]));
}

/** Whether any block has an expression for the path that is not a constant. Sets have no order to tell which block. */
function hasExpression(node: Node, path: readonly string[]): boolean {
  if (node.kind === "list") return node.items.some((item) => hasExpression(item, path));
  if (get(node, "constant_value") !== undefined) return false;
  if (path.length === 0 || get(node, "references") !== undefined) return true;
  const inner = get(node, path[0]);
  return inner !== undefined && hasExpression(inner, path.slice(1));
}

/** The configuration omits `dynamic` blocks, so it has fewer blocks than the values have. */
function hasDynamicBlocks(expressions: Node, values: Node | undefined, path: readonly string[]): boolean {
  const blocksAt = (root: Node | undefined): readonly Node[] =>
    path.reduce((nodes, key) => nodes.flatMap((node) => asItems(get(node, key))), asItems(root));
  return blocksAt(expressions).length < blocksAt(values).length;
}
