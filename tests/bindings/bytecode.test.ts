// What `loadPolicy` takes and what it refuses, and that compiling is deterministic.

import { loadPolicy, RolecastError } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { HEADER_SECTIONS, HEADER_VERSION } from "../../assembly/layout.js";
import { DIALECTS, workload } from "../../bench/workload.js";
import { describeBytecode } from "../../compiler/emit/describe.js";
import { elasticsearchFiles, mappingsOf, reading, SEARCH, searchGuardFiles } from "../support/policies.js";

const { bytecode } = compile(
  searchGuardFiles({ roles: { r: { index_permissions: [{ index_patterns: ["a*"], allowed_actions: ["*"] }] } } }),
);

function faultOf(bytes) {
  try {
    loadPolicy(bytes);
  } catch (error) {
    expect(error).toBeInstanceOf(RolecastError);
    return `${error.code}: ${error.message}`;
  }
}

describe("loadPolicy", () => {
  test("takes an ArrayBuffer, or a view at any offset, and keeps its own copy", () => {
    const shifted = new Uint8Array(bytecode.length + 3).subarray(3);
    shifted.set(bytecode);
    const policies = [loadPolicy(shifted), loadPolicy(bytecode.slice().buffer)];
    shifted.fill(0);
    expect(policies.map((each) => each.subject({ username: "u", roles: ["r"] }).can(SEARCH, "ab"))).toEqual([
      true,
      true,
    ]);
  });

  test("says what it was given instead of bytecode", () => {
    const page = new TextEncoder().encode("<!doctype html>\n<title>Not found</title>");
    expect(faultOf(page)).toBe(
      "bad-bytecode: this is not rolecast bytecode: it starts with `<!doctype html>?<title>N`",
    );
    expect(faultOf(new Uint8Array())).toContain("it is empty");
    expect(faultOf("RCST")).toContain("expected a Uint8Array");
  });

  test("names both versions of a newer format", () => {
    expect(faultOf(bytecode.with(HEADER_VERSION, 3))).toBe(
      "bytecode-version: the bytecode has format version 3, but this rolecast reads versions 1 to 2; upgrade it",
    );
  });

  test.each([4, 16, 200, bytecode.length - 16])("refuses bytecode cut to %i bytes", (length) => {
    expect(faultOf(bytecode.subarray(0, length))).toContain(`it has ${length} bytes`);
  });

  test("refuses a flipped bit anywhere", () => {
    for (let at = HEADER_SECTIONS; at < bytecode.length; at += 97) {
      expect(faultOf(bytecode.with(at, bytecode[at] ^ (1 << (at % 8))))).toContain("checksum");
    }
  });
});

test.each(DIALECTS)("%s compiles to the same bytes in any order of files, and answers the workload", (dialect) => {
  const { files, requests, allowed } = workload(dialect, 200);
  const compiled = compile(files, { dialect }).bytecode;
  const reversed = compile(Object.fromEntries(Object.entries(files).reverse()), { dialect }).bytecode;
  expect(Buffer.compare(compiled, reversed)).toBe(0);
  const policy = loadPolicy(compiled);
  expect(requests.map(({ user, action, indices }) => policy.subject(user).can(action, indices[0]))).toEqual(allowed);
});

test("only a compound rule becomes nodes, and only its rarest test triggers it", () => {
  const inRealm = (group) => ({ all: [{ field: { "realm.name": "ldap" } }, { field: { groups: group } }] });
  const mappings = mappingsOf({ a: inRealm("a"), b: inRealm("b"), c: { any: [{ field: { username: ["c", "d*"] } }] } });
  const { rules, matchers } = describeBytecode(
    compile(elasticsearchFiles({ mappings, roles: { a: reading("x") } })).bytecode,
  );
  expect(rules.map(({ op, links, roles }) => `${op} ${links} ${roles}`.trim())).toEqual([
    "atom",
    "atom 3",
    "atom 4",
    "all 0,1 a",
    "all 0,2 b",
  ]);
  expect(matchers).toContainEqual({ subject: "username", literals: 1, prefixes: 1, suffixes: 0, scans: 0 });
});
