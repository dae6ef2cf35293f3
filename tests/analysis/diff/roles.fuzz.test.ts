// Holds `diff` against brute force: every set of roles and groups, on every short name, action, field and tenant.

import fc from "fast-check";
import { expect } from "vitest";
import { allStrings } from "../../support/naive-matcher.js";
import { SEARCH, WRITE } from "../../support/policies.js";
import { testProperty } from "../../support/property.js";
import { checkedDiff, DIALECTS, filesOf, policyOf, subsets } from "./policies.js";

// Each way to match some of the patterns and miss the others has a name among these.
const PATTERNS = ["a", "b", "ab", "a*", "/a.*/", "*b", "*", "a?", "/a|b/"];
const NAMES = [...allStrings("abc", 2).slice(1), "acb", "acc"];
const ACTION_PATTERNS = ["indices:data/read/search*", "indices:data/read/*", "indices:data/write/*", "indices:data/*"];
const ACTIONS = [SEARCH, "indices:data/read/get", WRITE, "indices:data/other", "indices:admin/get"];
const CLUSTER_PATTERNS = ["cluster:monitor/*", "cluster:monitor/health*"];
const CLUSTER_ACTIONS = ["cluster:monitor/health", "cluster:monitor/state"];
const FIELDS = ["f", "g", "h"];
const ROLES = ["r", "s", "t"];
/** The built-in roles that grant everything, and those that give the global tenant unless another role speaks of it. */
const BUILT_IN = {
  elasticsearch: ["superuser"],
  "search-guard-6": [],
  "search-guard-7": ["SGS_ALL_ACCESS", "SGS_KIBANA_USER"],
  opensearch: ["all_access", "kibana_user"],
};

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

function usersOf(dialect, username) {
  const held = subsets(ROLES).flatMap((own) => [own, ...BUILT_IN[dialect].map((role) => [...own, role])]);
  return held.flatMap((roles) =>
    subsets(["g", "h"]).map((groups) => {
      if (dialect === "search-guard-6") return { username, backend_roles: [...roles, ...groups] };
      return { username, roles, [dialect === "elasticsearch" ? "groups" : "backend_roles"]: groups };
    }),
  );
}

/** All that a user can do or see, as a set of facts. A query counts as the documents that only it matches. */
function factsOf(subject, dialect, catalog) {
  const facts = subject.roles.map((role) => `role ${role}`);
  for (const action of [...CLUSTER_ACTIONS, ...(catalog ? [] : ACTIONS)]) if (subject.can(action)) facts.push(action);
  for (const tenant of dialect === "elasticsearch" ? [] : ["a", "b", "*", "SGS_GLOBAL_TENANT", "global_tenant"]) {
    facts.push(
      ...[...(subject.decide({ tenant }).tenant ?? "")].map((letter) => `tenant ${tenant} ${letter.replace("O", "R")}`),
    );
  }
  for (const name of NAMES) {
    for (const action of dialect === "opensearch" ? [...ACTIONS, ...CLUSTER_ACTIONS] : ACTIONS) {
      const access = subject.decide({ action, indices: [name], fields: FIELDS }).access?.[name];
      if (access === undefined) continue;
      const documents = access.queries?.flatMap(({ term = {} }) => Object.keys(term)) ?? ["p", "q", "other"];
      const clear = access.fields.filter((field) => !access.masked?.includes(field)).map((field) => `clear ${field}`);
      facts.push(...["", ...documents, ...access.fields, ...clear].map((fact) => `${name} ${action} ${fact}`));
    }
  }
  return new Set(facts);
}

/** OpenSearch merges restrictions in another way on an index that exists. */
function bruteForce(oldFiles, newFiles, dialect, usernames) {
  const policies = [oldFiles, newFiles].map((files) => policyOf(files, dialect));
  const catalogs = dialect === "opensearch" ? [null, { indices: NAMES.map((name) => ({ name })) }] : [null];
  const verdicts = catalogs.flatMap((catalog) =>
    usernames.map((name) => verdictUnder(policies, catalog, dialect, name)),
  );
  return ["widens", "narrows", "same"].find((verdict) => verdicts.includes(verdict));
}

function verdictUnder(policies, catalog, dialect, username) {
  for (const policy of policies) policy.setCatalog(catalog);
  const tried = new Set();
  let verdict = "same";
  for (const user of usersOf(dialect, username)) {
    const subjects = policies.map((policy) => policy.subject(user));
    const key = JSON.stringify(subjects.map(({ roles }) => roles));
    if (tried.has(key)) continue;
    tried.add(key);
    const [before, after] = subjects.map((subject) => factsOf(subject, dialect, catalog));
    if ([...after].some((fact) => !before.has(fact))) return "widens";
    if (after.size < before.size) verdict = "narrows";
  }
  return verdict;
}

/** Pairs of an old and a new policy's files. */
function changesOf(dialect, patterns) {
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

for (const dialect of DIALECTS) {
  testProperty(
    `diff agrees with brute force on ${dialect} roles`,
    fc.property(changesOf(dialect, PATTERNS), ([oldFiles, newFiles]) => {
      const { verdict, changes, doubts } = checkedDiff(oldFiles, newFiles, dialect);
      const truth = bruteForce(oldFiles, newFiles, dialect, ["u"]);
      if (dialect === "elasticsearch") expect(doubts).toEqual([]);
      if (doubts.length === 0) expect(changes.length > 0).toBe(truth !== "same");
      if (verdict !== "unknown") expect(verdict).toBe(truth);
    }),
    15,
  );
}

// A few user names cannot stand for all, so here `diff` may find more than brute force does, but never less.
for (const dialect of ["search-guard-7", "opensearch"]) {
  const personal = ["${user_name}", "${user_name}*", "a${user_name}"];
  testProperty(
    `diff misses no change of ${dialect} roles with variables`,
    fc.property(changesOf(dialect, [...personal, "a", "a*", "a?", "*"]), ([oldFiles, newFiles]) => {
      const { verdict } = checkedDiff(oldFiles, newFiles, dialect);
      if (verdict !== "same" && verdict !== "narrows") return;
      expect(["same", verdict]).toContain(bruteForce(oldFiles, newFiles, dialect, ["a", "b", "ab"]));
    }),
    8,
  );
}
