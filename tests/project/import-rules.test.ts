// The linter limits what each folder may import, refuses cycles, and keeps Node's APIs in cli/ and server/.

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
  ["analysis/lint", importing("../../compiler/model.js")],
  ["analysis/lint", importing("../../gateway/routes/routes.js")],
  ["analysis", importing("../cli/exit.js")],
  ["analysis", importing("../assembly/layout.js")],
  ["gateway", importing("../compiler/index.js")],
  ["gateway", importing("node:zlib")],
  ["gateway", importing("../bindings/policy.js")],
  ["server", importing("../gateway/core/core.js")],
  ["server", importing("../cli/exit.js")],
  ["cli", importing("../server/instance.js")],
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
  ["analysis/lint", importing("../../compiler/internal.js")],
  ["analysis/lint", importing("../../gateway/index.js")],
  ["gateway", importing("../bindings/index.js")],
  ["server", importing("../gateway/internal.js")],
  ["server", importing("node:http")],
  ["cli", importing("node:dns/promises")],
  ["cli", "export const home = process.env.HOME;\n"],
  ["bench", importing("rolecast/compiler")],
];

const CYCLE = {
  "compiler/hen.ts": 'import type { Egg } from "./egg.js";\nexport type Hen = { lays: Egg };\n',
  "compiler/egg.ts": 'import type { Hen } from "./hen.js";\nexport type Egg = { becomes: Hen };\n',
};

const CASES = [...REFUSED, ...ACCEPTED];
const fileOf = (item) => `${item[0]}/case-${CASES.indexOf(item)}.ts`;
let lint;

beforeAll(() => {
  const config = { ...JSON.parse(readFileSync(join(ROOT, "biome.json"), "utf8")), vcs: { enabled: false } };
  const files = Object.fromEntries(CASES.map((item) => [fileOf(item), item[1]]));
  const cwd = folderOf({ ...files, ...CYCLE, "biome.json": JSON.stringify(config) });
  const biome = join(ROOT, "node_modules/@biomejs/biome/bin/biome");
  lint = spawnSync(process.execPath, [biome, "lint", "--reporter=github", "--max-diagnostics=none"], {
    cwd,
    encoding: "utf8",
  });
});

const errorsIn = (item) => lint.stdout.split("\n").filter((line) => line.includes(`case-${CASES.indexOf(item)}.ts`));

test("a violation fails the run", () => expect(lint.status).toBe(1));

test.for(REFUSED)("%s is refused %j", (item) => {
  expect(errorsIn(item).join("\n")).toMatch(/^::error title=lint\/\w+\/(noRestricted|noNodejsModules)/m);
});

test.for(ACCEPTED)("%s may have %j", (item) => expect(errorsIn(item)).toEqual([]));

test("a cycle is refused, even one of types alone", () => {
  expect(lint.stdout).toMatch(/noImportCycles,file=\S*hen\.ts/);
});
