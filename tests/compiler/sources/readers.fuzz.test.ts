// Whatever is done to a policy's files, reading them gives a model or a PolicyError, and never quotes a secret.

import fc from "fast-check";
import { expect } from "vitest";
import { PolicyError } from "../../../compiler/diagnostics.js";
import { emit } from "../../../compiler/emit/index.js";
import { readPolicy } from "../../../compiler/read-policy.js";
import { testProperty } from "../../support/property.js";
import { SECRET, samplePolicies } from "./sample-policies.js";

const KEYS =
  "__proto__ constructor << _meta _sg_meta rules any all except field names indices query template source roles access kind data _dls_ _fls_ tenants".split(
    " ",
  );
const TEXTS = [
  "",
  "*",
  "/",
  "/(/",
  "/a{99999}/",
  "\\",
  "{{",
  "{{#a}}",
  "${",
  `\${user_name}`,
  "{}",
  "~",
  "\ud800",
  "none",
  "a,b",
  "RW",
];
const SNIPPETS = [
  ..."\n\t\0:-*&!|>'\"{}[],#%\\ ",
  "\n---\n",
  "&a ",
  "*a",
  "<<: ",
  '"""',
  "/*",
  "\nPUT _security/role/x\n",
  "\ufeff",
];

const anyValue = fc.oneof(
  fc.constantFrom(...TEXTS),
  fc.constantFrom(null, true, 7, 1e40, [], {}, [[]], [null]),
  fc.jsonValue({ maxDepth: 2 }),
);
const edit = fc.record({
  at: fc.nat(),
  how: fc.constantFrom("replace", "remove", "rename", "wrap", "copy"),
  value: anyValue,
  key: fc.constantFrom(...KEYS),
});
const splice = fc.record({
  at: fc.nat(),
  remove: fc.nat(4),
  insert: fc.oneof(fc.constantFrom(...SNIPPETS), fc.string({ maxLength: 2 })),
});
const options = fc.record({ skipInvalid: fc.boolean(), detect: fc.boolean() });

/** Every pair of a holder and a key in it. */
function slotsOf(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...slotsOf(value[key])]);
}

function applyEdit(files, { at, how, value, key }) {
  const slots = Object.values(files).flatMap(slotsOf);
  if (slots.length === 0) return;
  const [holder, slot] = slots[at % slots.length];
  const old = holder[slot];
  // A secret that is moved elsewhere becomes a name like any other.
  const [otherHolder, otherSlot] = slots[(at >> 8) % slots.length];
  const other = JSON.parse(JSON.stringify(otherHolder[otherSlot] ?? null).replaceAll(SECRET, "x"));
  if (how === "remove" || how === "rename") delete holder[slot];
  if (how === "rename")
    Object.defineProperty(holder, key, { value: old, enumerable: true, writable: true, configurable: true });
  if (how === "replace") holder[slot] = structuredClone(value);
  if (how === "wrap") holder[slot] = [old];
  if (how === "copy") holder[slot] = other;
}

/** Block-style YAML, so that splices meet the YAML parser and not the JSON one. */
function toYaml(value, indent = "") {
  if (typeof value !== "object" || value === null || Object.keys(value).length === 0)
    return ` ${JSON.stringify(value)}\n`;
  const label = (key) => (Array.isArray(value) ? "-" : `${/^\w+$/.test(key) ? key : JSON.stringify(key)}:`);
  return `\n${Object.entries(value)
    .map(([key, inner]) => indent + label(key) + toYaml(inner, `${indent}  `))
    .join("")}`;
}

const write = (files) =>
  Object.entries(files).map(([name, value]) => [
    name,
    name.endsWith(".json") ? JSON.stringify(value, null, 1) : toYaml(value),
  ]);

function diagnosticsOf(files, options) {
  try {
    const { model, warnings } = readPolicy(files, options);
    emit(model);
    return warnings;
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
    expect(error.diagnostics.some(({ severity }) => severity === "error")).toBe(true);
    return error.diagnostics;
  }
}

function check(entries, dialect, { skipInvalid, detect }) {
  const diagnostics = diagnosticsOf(Object.fromEntries(entries), {
    skipInvalid,
    dialect: detect ? undefined : dialect,
  });
  expect(JSON.stringify(diagnostics)).not.toContain(SECRET.slice(-12));
  for (const { line, column, message } of diagnostics)
    expect(line >= 1 && column >= 1 && /^.+$/.test(message)).toBe(true);
}

for (const [dialect, policy] of Object.entries(samplePolicies)) {
  testProperty(
    `${dialect}: values changed`,
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), options, (edits, chosen) => {
      const files = structuredClone(policy);
      for (const each of edits) applyEdit(files, each);
      check(write(files), dialect, chosen);
    }),
    60,
  );

  testProperty(
    `${dialect}: text damaged`,
    fc.property(fc.array(splice, { minLength: 1, maxLength: 3 }), options, (splices, chosen) => {
      const entries = write(policy);
      for (const { at, remove, insert } of splices) {
        const entry = entries[at % entries.length];
        const offset = (at >> 4) % entry[1].length;
        entry[1] = entry[1].slice(0, offset) + insert + entry[1].slice(offset + remove);
      }
      check(entries, dialect, chosen);
    }),
    60,
  );
}
