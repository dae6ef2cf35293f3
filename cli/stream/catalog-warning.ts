// A single question is checked for whether a catalog could change its answer. That is too slow for a stream of requests,
// so the stream gets one warning about the policy instead.

import type { Policy } from "../../bindings/index.js";
import { catalogOf, textOf } from "../../bindings/internal.js";

export async function warnIfCatalogMatters(policy: Policy): Promise<void> {
  const { keys, slots } = textOf(policy);
  const mayDropRestrictions = keys.length > 1 || slots.length > 0;
  if (!mayDropRestrictions || catalogOf(policy)) return;
  const { catalogHelp } = await import("../../analysis/internal.js");
  const { flagSyntax, printWarnings } = await import("../output/warnings.js");
  const message =
    "no catalog was given: where this policy's restrictions overlap, the answers depend on the cluster's indices";
  printWarnings([{ code: "missing-catalog", message, help: catalogHelp(flagSyntax) }]);
}
