// Damage behind a repaired checksum: the bytecode is refused, or every question ends without a trap.

import fc from "fast-check";
import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";
import * as layout from "../../assembly/layout.js";
import { checksum } from "../../compiler/emit/checksum.js";
import { describeBytecode } from "../../compiler/emit/describe.js";
import { emit } from "../../compiler/emit/index.js";
import { readPolicy } from "../../compiler/read-policy.js";
import { textOf } from "../../dist/bindings/internal.js";
import { elasticsearchFiles, mappingsOf, SEARCH, searchGuardFiles } from "../support/policies.js";
import { testProperty } from "../support/property.js";

// Without the built-in roles, so that most damage falls on what the questions below use.
const { model } = readPolicy(
  elasticsearchFiles({
    roles: {
      r: {
        cluster: ["monitor", "manage_own_api_key"],
        run_as: ["b*"],
        indices: [
          {
            names: ["a", "a*", "*b", "/a[0-9]+/", "*c*", "/(a|b)*a(a|b){30}/"],
            privileges: ["read"],
            query: { term: { a: 1 } },
          },
          { names: ["*"], privileges: ["read"], field_security: { grant: ["a*"], except: ["ab"] } },
        ],
        applications: [{ application: "shop*", privileges: ["view"], resources: ["*"] }],
        remote_indices: [{ clusters: ["e*"], names: ["a*"], privileges: ["read"] }],
      },
    },
    privileges: { shop: { view: { actions: ["data:*"] } } },
    mappings: mappingsOf({
      r: { all: [{ field: { groups: ["cn=a", "*,dc=b", "*x*"] } }, { except: { field: { "metadata.n": 1 } } }] },
      s: { all: [] },
    }),
  }),
);
const vocabulary = {
  ...model.vocabulary,
  indexPrivileges: model.vocabulary.indexPrivileges.filter(({ name }) => name === "read"),
  clusterPrivileges: model.vocabulary.clusterPrivileges.filter(({ name }) => name === "monitor"),
};
const elasticsearch = emit({ ...model, vocabulary, roles: model.roles.filter(({ builtIn }) => !builtIn) });

const searchGuard = compile(
  searchGuardFiles({
    roles: {
      r: {
        index_permissions: [
          { index_patterns: ["/(?!x)${user_name}[0-9]*/", "*b"], allowed_actions: ["*"], masked_fields: ["a*"] },
        ],
        exclude_index_permissions: [{ index_patterns: ["${attr_jwt_x}*"], actions: ["SGS_WRITE"] }],
        tenant_permissions: [{ tenant_patterns: ["*"], allowed_actions: ["SGS_KIBANA_ALL_READ"] }],
      },
    },
    rolesmapping: { r: { and_backend_roles: ["a", "b*"] } },
  }),
).bytecode;

const user = {
  username: "a",
  groups: ["cn=a", "CN=É, DC=b", "x"],
  backend_roles: ["a", "bc"],
  metadata: { n: 2 },
  roles: ["r"],
};
const QUESTIONS = [
  ...["a", "a1", "xb", "xcx", ".security", "ab".repeat(20)].map((index) => ({
    action: SEARCH,
    indices: [index],
    fields: ["a", "ab"],
  })),
  { action: SEARCH, indices: ["a1"] },
  { action: SEARCH, indices: ["a1"], remote: "east", limited_by: ["r"] },
  { action: "cluster:monitor/health" },
  { action: "indices:data/read/mget" },
  { run_as: "bob" },
  { tenant: "SGS_GLOBAL_TENANT" },
  {
    has_privileges: {
      cluster: ["monitor"],
      application: [{ application: "shop", privileges: ["view"], resources: ["a"] }],
    },
  },
  { has_privileges: { index: [{ names: ["a1"], privileges: ["read"] }] } },
];

function damaged(bytecode, changes) {
  const words = new Uint32Array(bytecode.slice().buffer);
  for (const [position, change] of changes) words[position] = change(words[position], words);
  words[layout.HEADER_CHECKSUM / 4] = checksum(words);
  return words.buffer;
}

const INTACT_TEXTS = [elasticsearch, searchGuard].map((bytecode) => JSON.stringify(textOf(loadPolicy(bytecode))));

/** Says whether it loaded. */
function refusesOrEvaluates(bytes) {
  let policy;
  try {
    policy = loadPolicy(bytes);
  } catch (error) {
    expect(error.code).toBe("bad-bytecode");
    return false;
  }
  const subject = policy.subject(user);
  // Damage to the JSON text can also make the binding throw, so a trap is then told by its message.
  const isTextIntact = INTACT_TEXTS.includes(JSON.stringify(textOf(policy)));
  for (const question of QUESTIONS) {
    const { code, message = "" } = subject.decide(question).error ?? {};
    if (isTextIntact) expect(code, message).not.toBe("failed");
    else expect(message).not.toMatch(/bounds|unreachable|stack/);
  }
  return true;
}

const change = fc.oneof(
  fc.integer({ min: -8, max: 8 }).map((step) => (old) => old + step),
  fc.integer({ min: 0, max: 31 }).map((bit) => (old) => old ^ (1 << bit)),
  fc.constantFrom(0, 1, 2, 12, layout.EMPTY, 0xffff, 0x7fffffff, 0xfffffffc, 0xffffffff).map((value) => () => value),
  fc.nat().map((other) => (_, words) => words[other % words.length]),
);

for (const [name, bytecode] of Object.entries({ elasticsearch, searchGuard })) {
  const { sections } = describeBytecode(bytecode);
  const regions = [
    { offset: layout.HEADER_SECTIONS, bytes: layout.SECTION_COUNT * 8 },
    ...sections.filter(({ bytes }) => bytes > 0),
  ];
  const inRegion = ({ offset, bytes }) => fc.noBias(fc.integer({ min: offset / 4, max: (offset + bytes) / 4 - 1 }));
  const position = fc.oneof({ weight: 8, arbitrary: inRegion(sections[layout.DATA]) }, ...regions.map(inRegion));

  testProperty(
    `damaged ${name} bytecode is refused or runs safely`,
    fc.property(fc.array(fc.tuple(position, change), { minLength: 1, maxLength: 3 }), (changes) => {
      refusesOrEvaluates(damaged(bytecode, changes));
    }),
    500,
  );
}

test("a far-off value in any field of a record that holds an id or an offset is refused", () => {
  const plainNumbers = {
    [layout.SETTINGS]: [layout.SETTINGS_SWITCHES],
    [layout.PATTERNS]: [layout.PATTERN_FIRST, layout.PATTERN_SECOND],
    [layout.DFAS]: [layout.DFA_FIRST_QUIET],
    [layout.SCANS]: [layout.SCAN_PARTS],
    [layout.SLOTS]: [layout.SLOT_HASH],
    [layout.TABLES]: [layout.TABLE_SEED],
    [layout.FIELDS]: [layout.FIELD_COMPARISON],
    [layout.ROLES]: [layout.ROLE_PARTS],
    [layout.GRANTS]: [layout.GRANT_FLAGS, layout.GRANT_QUERY],
  };
  expect(refusesOrEvaluates(damaged(elasticsearch, []))).toBe(true);
  const accepted = [];
  for (const [section, { name, offset, count, bytes }] of describeBytecode(elasticsearch).sections.entries()) {
    const size = bytes / count;
    for (let field = 0; section !== layout.DATA && field < size; field += 4) {
      const position = (offset + bytes - size + field) / 4;
      const loads = refusesOrEvaluates(damaged(elasticsearch, [[position, () => 0x10000000]]));
      if (loads && !plainNumbers[section]?.includes(field)) accepted.push(`${name} at ${field}`);
    }
  }
  expect(accepted).toEqual([]);
});

test("a class, a next state or an output of an automaton is refused from the first value past its limit", () => {
  const words = new Uint32Array(elasticsearch.slice().buffer);
  const dfa = describeBytecode(elasticsearch).sections[layout.DFAS].offset;
  const field = (offset) => words[(dfa + offset) / 4];
  const sizeOf = (table) => words[field(table) / 4];
  const rowBytes = 1 << field(layout.DFA_ROW_SHIFT);
  const limits = [
    [layout.DFA_CLASSES, rowBytes / 2],
    [layout.DFA_ROWS, Math.min(Math.floor(sizeOf(layout.DFA_ROWS) / rowBytes), sizeOf(layout.DFA_OUTPUTS) / 4)],
    [layout.DFA_OUTPUTS, field(layout.DFA_OUTPUT_COUNT)],
  ];
  for (const [table, limit] of limits) {
    const lastWord = (field(table) + sizeOf(table)) / 4;
    const loadsWith = (value) => refusesOrEvaluates(damaged(elasticsearch, [[lastWord, () => value]]));
    expect([loadsWith(limit - 1), loadsWith(limit)]).toEqual([true, false]);
  }
});
