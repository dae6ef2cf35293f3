// Tests `diff` against brute force: every set of roles and groups, on every short name, action, field and tenant.

import fc from "fast-check";
import { expect } from "vitest";
import { testProperty } from "../../support/property.js";
import { checkedDiff, DIALECTS, policyOf, subsets } from "./policies.js";
import { ACTIONS, CLUSTER_ACTIONS, changesOf, FIELDS, NAMES, PATTERNS, ROLES } from "./random-policies.js";

/** The built-in roles that grant everything, and those that give the global tenant unless another role speaks of it. */
const BUILT_IN = {
  elasticsearch: ["superuser"],
  "search-guard-6": [],
  "search-guard-7": ["SGS_ALL_ACCESS", "SGS_KIBANA_USER"],
  opensearch: ["all_access", "kibana_user"],
};

function usersOf(dialect, username) {
  const held = subsets(ROLES).flatMap((own) => [own, ...BUILT_IN[dialect].map((role) => [...own, role])]);
  return held.flatMap((roles) =>
    subsets(["g", "h"]).map((groups) => {
      if (dialect === "search-guard-6") return { username, backend_roles: [...roles, ...groups] };
      return { username, roles, [dialect === "elasticsearch" ? "groups" : "backend_roles"]: groups };
    }),
  );
}

/** One question for all allowed names is much cheaper than one for each, but fails where one role must grant them all. */
function accessByName(subject, action) {
  const accessTo = (indices) => subject.decide({ action, indices, fields: FIELDS }).access;
  const allowed = NAMES.filter((name) => subject.can(action, name));
  if (allowed.length === 0) return [];
  const together = accessTo(allowed);
  return together ? Object.entries(together) : allowed.flatMap((name) => Object.entries(accessTo([name]) ?? {}));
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
  for (const action of dialect === "opensearch" ? [...ACTIONS, ...CLUSTER_ACTIONS] : ACTIONS) {
    for (const [name, access] of accessByName(subject, action)) {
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
  const factsByRoles = policies.map(() => new Map());
  let verdict = "same";
  for (const user of usersOf(dialect, username)) {
    const subjects = policies.map((policy) => policy.subject(user));
    const key = JSON.stringify(subjects.map(({ roles }) => roles));
    if (tried.has(key)) continue;
    tried.add(key);
    const [before, after] = subjects.map((subject, side) => {
      const facts = factsByRoles[side].get(subject.roles.join()) ?? factsOf(subject, dialect, catalog);
      factsByRoles[side].set(subject.roles.join(), facts);
      return facts;
    });
    if ([...after].some((fact) => !before.has(fact))) return "widens";
    if (after.size < before.size) verdict = "narrows";
  }
  return verdict;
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
