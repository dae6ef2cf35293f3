// The linter holds each folder to what it may import, and keeps Node's APIs in cli/.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folderOf, ROOT } from "../cli/run.js";

const importing = (specifier) => `export * from "${specifier}";\n`;

const REFUSED = [
  ["assembly", importing("../bindings/index")],
  ["assembly", importing("js-yaml")],
  ["bindings", importing("../compiler/index.js")],
  ["bindings", importing("../assembly/dfa.js")],
  ["bindings", importing("js-yaml")],
  ["bindings", importing("node:fs")],
  ["bindings", importing("rolecast/compiler")],
  ["bindings", 'export const late = import("../gateway/index.js");\n'],
  ["bindings", "export const home = process.env.HOME;\n"],
  ["compiler/dialects/elasticsearch", importing("../../../bindings/types.js")],
  ["compiler/emit", 'export type { User } from "../../bindings/types.js";\n'],
  ["compiler", importing("fs")],
  ["compiler", importing("commander")],
  ["compiler", 'export const bytes = Buffer.from("x");\n'],
  ["analysis/lint", importing("../../gateway/index.js")],
  ["analysis", importing("../cli/exit.js")],
  ["analysis", importing("../assembly/layout.js")],
  ["gateway", importing("../compiler/index.js")],
  ["gateway", importing("node:zlib")],
  ["cli", importing("../tests/cli/run.js")],
  ["cli", importing("vitest")],
  ["bench", importing("../compiler/read-policy.js")],
  ["examples/node", importing("../../dist/bindings/policy.js")],
];

const ACCEPTED = [
  ["assembly", importing("./layout")],
  ["bindings", importing("../assembly/layout.js")],
  ["bindings", importing("@assemblyscript/loader")],
  ["bindings", importing("#wasm")],
  ["compiler/emit", importing("../../assembly/layout.js")],
  ["compiler/emit", importing("../patterns/syntax.js")],
  ["compiler/sources", importing("js-yaml")],
  ["analysis/lint", importing("../../compiler/model.js")],
  ["gateway", importing("../bindings/policy.js")],
  ["cli", importing("node:dns/promises")],
  ["cli", "export const home = process.env.HOME;\n"],
  ["bench", importing("rolecast/compiler")],
];

const CASES = [...REFUSED, ...ACCEPTED];
const fileOf = (item) => `${item[0]}/case-${CASES.indexOf(item)}.ts`;
let lint;

beforeAll(() => {
  const config = { ...JSON.parse(readFileSync(join(ROOT, "biome.json"), "utf8")), vcs: { enabled: false } };
  const files = Object.fromEntries(CASES.map((item) => [fileOf(item), item[1]]));
  const cwd = folderOf({ ...files, "biome.json": JSON.stringify(config) });
  const biome = join(ROOT, "node_modules/@biomejs/biome/bin/biome");
  lint = spawnSync(process.execPath, [biome, "lint", "--reporter=github"], { cwd, encoding: "utf8" });
});

const faultsIn = (item) => lint.stdout.split("\n").filter((line) => line.includes(`case-${CASES.indexOf(item)}.ts`));

test("a violation fails the run", () => expect(lint.status).toBe(1));

test.for(REFUSED)("%s is refused %j", (item) => {
  expect(faultsIn(item).join("\n")).toMatch(/^::error title=lint\/\w+\/(noRestricted|noNodejsModules)/m);
});

test.for(ACCEPTED)("%s may have %j", (item) => expect(faultsIn(item)).toEqual([]));
