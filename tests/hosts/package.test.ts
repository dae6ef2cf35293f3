// Installs the package in empty folders outside the checkout, from a tarball and from git, and uses all of it.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { folderOf, ROOT } from "../cli/run.js";
import { brokenLinks } from "../docs/links.js";

const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const ENTRY_POINTS = ["rolecast", "rolecast/compiler", "rolecast/analysis", "rolecast/gateway"];

const PROGRAM = `
import { type Decision, loadPolicy } from "rolecast";
import * as analysis from "rolecast/analysis";
import { compile } from "rolecast/compiler";
import * as gateway from "rolecast/gateway";

const { bytecode } = compile({ "roles.yml": "watcher: { cluster: [monitor] }" });
const subject = loadPolicy(bytecode).subject({ username: "ann", roles: ["watcher"] });
const decision: Decision = subject.decide({ action: "cluster:monitor/health" });
console.log(JSON.stringify([decision, Object.keys(analysis).length > 0, Object.keys(gateway).length > 0]));

// @ts-expect-error The types are real, not \`any\`.
subject.can(7);
`;

const TSCONFIG = { compilerOptions: { strict: true, module: "nodenext", target: "es2022", types: [] } };

function run(cwd, command, ...args) {
  // npm hands its own settings to scripts, among them this checkout as the place to install in.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name)),
  );
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

const tool = (name) => join(import.meta.dirname, "node_modules/.bin", name);
const sources = {};

beforeAll(() => {
  // A repository of the files as they are now. Packing builds, and must not do so under the other tests' feet.
  const copy = folderOf();
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  run(copy, "git", "init", "--quiet");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "-m", "Test");
  sources.git = `git+${pathToFileURL(copy)}`;

  const packed = folderOf();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  run(copy, "npm", "pack", "--pack-destination", packed);
  sources.tarball = join(packed, readdirSync(packed)[0]);
});

// as-pect's own version of glob-promise brings npm 6 with it, hence the override in package.json.
test("no dependency stands in for npm in our scripts", () => {
  expect(readdirSync(join(ROOT, "node_modules/.bin")).filter((name) => /^np[mx]$/.test(name))).toEqual([]);
});

test("publint finds nothing", () => {
  expect(run(ROOT, tool("publint"), "run", "--strict", sources.tarball)).toContain("All good");
});

test("the types resolve as the code does", () => {
  const report = run(ROOT, tool("attw"), sources.tarball, "--profile", "esm-only", "--no-definitely-typed");
  for (const name of ENTRY_POINTS) expect(report).toContain(`"${name}"`);
});

test("the tarball holds the build, the manual and the examples, and no more", () => {
  const paths = run(ROOT, "tar", "-tzf", sources.tarball).trim().split("\n");
  const expected =
    /^package\/(?:dist\/(?:analysis|assembly|bindings|cli|compiler|gateway|playground|server|wasm)\/|docs\/|examples\/|[\w.]+$)/;
  expect(paths).toContain("package/dist/wasm/evaluator.wasm");
  expect(paths.filter((path) => !expected.test(path))).toEqual([]);
});

describe.for(["tarball", "git"])("installed from %s", (source) => {
  let folder;
  beforeAll(() => {
    folder = folderOf({
      "package.json": JSON.stringify({ private: true, type: "module" }),
      "tsconfig.json": JSON.stringify(TSCONFIG),
      "program.ts": PROGRAM,
      "policy/roles.yml": "watcher: { cluster: [monitor] }",
    });
    run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", sources[source]);
  });

  test("it contains whatever its docs link to", () => {
    const installed = join(folder, "node_modules/rolecast");
    const pages = readdirSync(installed, { recursive: true }).filter((name) => /^(?:docs\/.*|\w+)\.md$/.test(name));
    const linksOf = (page) => brokenLinks(join(installed, page), readFileSync(join(installed, page), "utf8"));
    expect(pages).toContain("docs/tutorial.md");
    expect(pages.flatMap(linksOf)).toEqual([]);
  });

  test("the command works", () => {
    const rolecast = (...args) => run(folder, join(folder, "node_modules/.bin/rolecast"), ...args);
    expect(rolecast("--version")).toBe(`${manifest.version}\n`);
    rolecast("compile", "policy", "-o", "policy.bin");
    const answer = rolecast("check", "policy.bin", "-u", "ann", "--role", "watcher", "-a", "cluster:monitor/health");
    expect(answer).toContain("ALLOWED");
  });

  test("every entry point works, with types", () => {
    run(folder, join(ROOT, "node_modules/.bin/tsc"));
    const output = run(folder, process.execPath, "program.js");
    expect(JSON.parse(output)).toEqual([{ roles: ["watcher"], allowed: true }, true, true]);
  });

  test("`require` works too", () => {
    const script = `${JSON.stringify(ENTRY_POINTS)}.map(require); console.log(typeof require("rolecast").loadPolicy)`;
    expect(run(folder, process.execPath, "--input-type=commonjs", "-e", script)).toBe("function\n");
  });
});
