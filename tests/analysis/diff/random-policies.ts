// Generates small policies, and edits of them, over a world that is small enough for brute force.

import fc from "fast-check";
import { allStrings } from "../../support/naive-matcher.js";
import { SEARCH, WRITE } from "../../support/policies.js";
import { filesOf } from "./policies.js";

// Each way to match some of the patterns and miss the others has a name among these.
export const PATTERNS = ["a", "b", "ab", "a*", "/a.*/", "*b", "*", "a?", "/a|b/"];
export const NAMES = [...allStrings("abc", 2).slice(1), "acb", "acc"];
const ACTION_PATTERNS = ["indices:data/read/search*", "indices:data/read/*", "indices:data/write/*", "indices:data/*"];
export const ACTIONS = [SEARCH, "indices:data/read/get", WRITE, "indices:data/other", "indices:admin/get"];
const CLUSTER_PATTERNS = ["cluster:monitor/*", "cluster:monitor/health*"];
export const CLUSTER_ACTIONS = ["cluster:monitor/health", "cluster:monitor/state"];
export const FIELDS = ["f", "g", "h"];
export const ROLES = ["r", "s", "t"];

const some = (items, minLength = 1) => fc.shuffledSubarray(items, { minLength, maxLength: 2 });
const seldom = (arbitrary) => fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, arbitrary);

function partsOf(dialect, patterns) {
  const entry = {
    names: some(patterns),
    actions: some(ACTION_PATTERNS),
    query: seldom(fc.constantFrom({ term: { p: 1 } }, { term: { q: 1 } })),
    fields: seldom(fc.constantFrom(["f"], ["f", "g"], ["~f"], ["~f", "~g"])),
    masks: seldom(some(["f", "g"])),
  };
  const exclusions = fc.array(fc.record({ names: entry.names, actions: entry.actions }), { maxLength: 1 });
  const role = {
    indices: fc.array(fc.record(entry), { maxLength: 3 }),
    cluster: some(CLUSTER_PATTERNS, 0),
    tenants: fc.dictionary(fc.constantFrom("a", "b", "*"), fc.constantFrom("RW", "RO"), { maxKeys: 2 }),
    excluded: dialect === "search-guard-7" ? seldom(exclusions) : fc.constant(undefined),
  };
  return { entry, role };
}

/** Small edits, since two unrelated policies nearly always differ in every way. */
function editsOf({ entry, role }) {
  const name = fc.constantFrom(...ROLES);
  const setting = (parts) => fc.oneof(...Object.entries(parts).map(([key, value]) => fc.record({ [key]: value })));
  return fc.oneof(
    { weight: 4, arbitrary: fc.record({ name, at: fc.nat(2), inEntry: setting(entry) }) },
    fc.record({ name, at: fc.nat(2), isRemoved: fc.constant(true) }),
    fc.record({ name, added: fc.record(entry) }),
    fc.record({ name, isSplit: fc.constant(true) }),
    fc.record({ name, isReversed: fc.constant(true) }),
    fc.record({ name, inRole: setting(role) }),
    fc.record({ name, groups: some(["g", "h"], 0) }),
  );
}

function edited(policy, { name, at, inEntry, isRemoved, added, isSplit, isReversed, inRole, groups }) {
  if (groups) return { ...policy, groups: { ...policy.groups, [name]: groups } };
  let { indices } = policy.roles[name];
  if (inEntry)
    indices = indices.map((entry, position) => (position === at % indices.length ? { ...entry, ...inEntry } : entry));
  if (isRemoved) indices = indices.filter((_, position) => position !== at % indices.length);
  if (isReversed) indices = [...indices].reverse();
  if (added) indices = [...indices, added];
  if (isSplit) indices = indices.flatMap((entry) => entry.names.map((each) => ({ ...entry, names: [each] })));
  return { ...policy, roles: { ...policy.roles, [name]: { ...policy.roles[name], indices, ...inRole } } };
}

/** Search Guard 6 has no direct roles, so there each role also goes to a backend role of its name. */
function filesFor(dialect, policy) {
  if (dialect !== "search-guard-6") return filesOf(dialect, policy);
  return filesOf(dialect, {
    ...policy,
    groups: Object.fromEntries(ROLES.map((role) => [role, [role, ...policy.groups[role]]])),
  });
}

/** Pairs of an old and a new policy's files. */
export function changesOf(dialect, patterns) {
  const parts = partsOf(dialect, patterns);
  const forEachRole = (arbitrary) => fc.record(Object.fromEntries(ROLES.map((role) => [role, arbitrary])));
  const policies = fc.record({
    roles: forEachRole(fc.record(parts.role)),
    groups: forEachRole(some(["g", "h"], 0)),
    lifts: fc.boolean(),
  });
  const edits = fc.array(editsOf(parts), { minLength: 1, maxLength: 2 });
  return fc
    .tuple(policies, edits)
    .map(([policy, steps]) => [policy, steps.reduce(edited, policy)].map((each) => filesFor(dialect, each)));
}
