// The keys of a user that must hold DNs: a policy with a `role_mapping.yml` refuses a user who has anything else there.

import type { Field, Model } from "../../compiler/internal.js";
import { fieldTestsIn } from "./parts.js";

const known = new WeakMap<Model, ReadonlySet<Field["source"]>>();

export function strictDnSources(model: Model): ReadonlySet<Field["source"]> {
  let sources = known.get(model);
  if (sources === undefined) {
    const tests = model.mappings.filter(({ enabled }) => enabled).flatMap(({ rule }) => fieldTestsIn(rule));
    sources = new Set(tests.filter(({ field }) => field.comparison === "normal-dn").map(({ field }) => field.source));
    known.set(model, sources);
  }
  return sources;
}
