// Finds a resource's block in the `configuration` of a plan.

import { asItems } from "../../sources/build.js";
import type { Node } from "../../sources/document.js";
import { get, stringOf } from "../../sources/read.js";

/** The key of `count` or `for_each` in an address, as in `module.team["kiln"]`. */
const INSTANCE_KEY = /\[(?:"(?:[^"\\]|\\.)*"|\d+)\]/g;

/** `resource` is one of the plan's values, or of its changes. */
export function configurationOf(plan: Node, resource: Node): Node | undefined {
  const steps = (stringOf(get(resource, "address")) ?? "").replace(INSTANCE_KEY, "").split(".");
  let module = get(plan, "configuration", "root_module");
  for (let at = 0; steps[at] === "module"; at += 2) module = get(module, "module_calls", steps[at + 1], "module");
  const isSame = (block: Node): boolean =>
    ["mode", "type", "name"].every((key) => stringOf(get(block, key)) === stringOf(get(resource, key)));
  return asItems(get(module, "resources")).find(isSame);
}
