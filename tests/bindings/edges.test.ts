// The evaluator's shortcuts, each at the point where a mistake in it would be a wrong answer.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";
import { MIX_HIGH, MIX_LOW } from "../../assembly/layout.js";
import { hashKey } from "../../compiler/emit/perfect-hash.js";
import { elasticsearchPolicy, mappingsOf, reading, SEARCH, searchGuardPolicy, WRITE } from "../support/policies.js";

const numbers = (count) => Array.from({ length: count }, (_, i) => i);
const rolesOf = (count, body) => Object.fromEntries(numbers(count).map((i) => [`r${i}`, body(i)]));
const holding = (policy, ...roles) => policy.subject({ username: "ann", roles });
const granting = (...index_patterns) => ({ index_permissions: [{ index_patterns, allowed_actions: ["*"] }] });

test("a restricted name stays so when many roles name it", () => {
  const policy = elasticsearchPolicy({ roles: rolesOf(100, (i) => reading(".security", `own${i}`)) });
  expect(holding(policy, "r7").filter(SEARCH, [".security", "own7"])).toEqual(["own7"]);
});

test("the configuration index stays protected when many roles name it", () => {
  const policy = searchGuardPolicy({ roles: rolesOf(100, (i) => granting("searchguard", `own${i}`)) });
  expect(holding(policy, "r7").filter(WRITE, ["searchguard", "own7"])).toEqual(["own7"]);
});

test("a protected pattern with no literal at either end holds for every user", () => {
  const files = {
    "opensearch.yml": "plugins.security.system_indices: {enabled: true, indices: ['*vault*']}",
    "roles.yml": "_meta: {type: roles, config_version: 2}",
  };
  const admin = holding(loadPolicy(compile(files).bytecode), "all_access");
  expect(admin.filter(WRITE, ["a-vault-1", "a-valet-1"])).toEqual(["a-valet-1"]);
});

test("a star or a comma is seen wherever in a name it stands", () => {
  const subject = holding(elasticsearchPolicy({ roles: { all: reading("*") } }), "all");
  for (const length of numbers(100)) {
    const start = "a".repeat(length);
    expect(subject.filter(SEARCH, [`${start}*`, `${start}b`, `${start},b`])).toEqual([`${start}b`]);
    expect(subject.can(SEARCH, `${start}*b`)).toBe(false);
  }
});

test("a name with the hash of a granted one is not granted", () => {
  const granted = "granted-index-01";
  const twin = sameHashAs(granted);
  expect(hashKey(Buffer.from(twin), MIX_LOW)).toEqual(hashKey(Buffer.from(granted), MIX_LOW));
  const subject = holding(searchGuardPolicy({ roles: { one: granting(granted) } }), "one");
  expect(subject.filter(SEARCH, [granted, twin])).toEqual([granted]);
});

/** Changes the first eight of 16 bytes, and solves for the last eight. `MIX_LOW` is the first seed that is tried. */
function sameHashAs(name) {
  const afterFirstWord = (bytes) => {
    const mixed = (BigInt(MIX_LOW + 16) ^ bytes.readBigUInt64LE(0)) * ((BigInt(MIX_HIGH) << 32n) | BigInt(MIX_LOW));
    return BigInt.asUintN(64, mixed) ^ (BigInt.asUintN(64, mixed) >> 32n);
  };
  const original = Buffer.from(name);
  for (let number = 1_000_000; ; number++) {
    const twin = Buffer.from(`${name[0]}${number}........`);
    twin.writeBigUInt64LE(afterFirstWord(twin) ^ afterFirstWord(original) ^ original.readBigUInt64LE(8), 8);
    if (/^[\w.+=@-]+$/.test(twin.toString("latin1"))) return twin.toString();
  }
}

test.each([0, 1, 2])("answers stay right as the marks come round, after %i more questions", (extra) => {
  const policy = elasticsearchPolicy({ roles: rolesOf(100, (i) => reading(`own${i}`)) });
  const first = holding(policy, "r0");
  for (const _ of numbers(extra)) first.can(SEARCH, "own0");
  expect(numbers(100).filter((i) => !holding(policy, `r${i}`).can(SEARCH, `own${i}`))).toEqual([]);
});

test("a subject gets nothing of those that lay in its place in the ring", () => {
  const roles = { ...rolesOf(40, (i) => granting(`own${i}`)), team: granting("team-${attr_jwt_team}") };
  const policy = searchGuardPolicy({ roles });
  const names = [...numbers(40).map((i) => `own${i}`), "team-red"];
  const rich = { username: "bob", roles: Object.keys(roles), attributes: { "attr.jwt.team": "red" } };
  for (const _ of numbers(3000)) policy.subject(rich);
  for (const _ of numbers(3000)) expect(holding(policy, "r0", "team").filter(SEARCH, names)).toEqual(["own0"]);
});

test("a look-behind sees the literal before it", () => {
  const subject = holding(
    searchGuardPolicy({ roles: { one: granting("/logs-(?<!s-).+/", "/app-(?<=p-).+/") } }),
    "one",
  );
  expect(subject.filter(SEARCH, ["logs-1", "app-1"])).toEqual(["app-1"]);
});

test("a pattern with a missing variable grants nothing, even by another branch", () => {
  const policy = searchGuardPolicy({ roles: { one: granting("/(?!${attr_jwt_team}).*/", "/a|${attr_jwt_team}/") } });
  expect(holding(policy, "one").filter(SEARCH, ["a", "b"])).toEqual([]);
  const red = policy.subject({ username: "ann", roles: ["one"], attributes: { "attr.jwt.team": "b" } });
  expect(red.filter(SEARCH, ["a", "b", "b1", "c"])).toEqual(["a", "b", "c"]);
});

test("an extra space in a DN is ignored, wherever the shortcut's windows fall", () => {
  const spellings = (name) => [
    `cn=${name} ,ou=a b`,
    `cn=${name}, ou=a b`,
    `cn=${name},ou =a b`,
    `cn=${name},ou= a b`,
    `cn=${name},ou=a  b`,
    `cn=${name},ou=a b `,
  ];
  const names = numbers(120).map((i) => "x".repeat(i + 1));
  const rules = rolesOf(names.length, (i) => ({ field: { groups: `cn=${names[i]},ou=a b` } }));
  const policy = elasticsearchPolicy({ mappings: mappingsOf(rules) });
  for (const [i, name] of names.entries()) {
    for (const group of spellings(name)) {
      expect(policy.subject({ username: "ann", groups: [group] }).roles, group).toEqual([`r${i}`]);
    }
  }
});
