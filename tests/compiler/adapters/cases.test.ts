// Each format gives the policy of its plain files, however it was saved, or is refused by name.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { folderOf, rolecast } from "../../cli/run.js";
import { cases, examples } from "./cases.js";

const WAYS_TO_SAVE = {
  "a byte order mark and CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "UTF-16 from PowerShell": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
};

const saved = (files, save) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));

/** Comparing two long arrays with `toEqual` is slow. */
const digest = (bytecode) => createHash("sha256").update(bytecode).digest("hex");

async function compileFolder(files, args) {
  const output = join(folderOf(), "policy.bin");
  const run = await rolecast(["compile", folderOf(files), ...args, "-o", output]);
  return { ...run, bytecode: run.status === 0 ? readFileSync(output) : undefined };
}

describe.each(cases.filter(({ plain }) => plain))("$name", ({ input, plain, args, checks }) => {
  test("decides as its plain files do", async () => {
    const { status, stderr, bytecode } = await compileFolder(input, args);
    expect({ status, warnings: stderr.match(/.*warning.*/g) }).toEqual({ status: 0, warnings: null });
    const [policy, expected] = [loadPolicy(bytecode), loadPolicy(compile(plain).bytecode)];
    expect(checks.map(({ request }) => policy.decide(request).allowed)).toEqual(checks.map(({ allowed }) => allowed));
    for (const { request } of checks) expect(policy.decide(request)).toEqual(expected.decide(request));
  });

  test.each(Object.entries(WAYS_TO_SAVE))("gives the same bytecode with %s", async (_, save) => {
    const { bytecode } = await compileFolder(saved(input, save), args);
    expect(digest(bytecode)).toBe(digest((await compileFolder(input, args)).bytecode));
  });
});

test.each(cases.filter(({ refusedWith }) => refusedWith))("$name is refused", async ({ input, args, refusedWith }) => {
  for (const files of [input, saved(input, WAYS_TO_SAVE["UTF-16 from PowerShell"])]) {
    const { status, stderr } = await compileFolder(files, args);
    expect(status).toBe(2);
    for (const words of refusedWith) expect(stderr).toContain(words);
  }
});

describe.each(examples)("$about", ({ input, plain, env = {}, warnings = [] }) => {
  test("compiles to the bytecode of its plain files", () => {
    const compiled = compile(input, { env });
    expect(compiled.warnings.map(({ code }) => code)).toEqual(warnings);
    expect(digest(compiled.bytecode)).toBe(digest(compile(plain).bytecode));
  });

  test("is found in a repository", async () => {
    const nested = Object.fromEntries(Object.entries(input).map(([name, text]) => [`deploy/search/${name}`, text]));
    const flags = Object.entries(env).flatMap(([name, value]) => ["--env", `${name}=${value}`]);
    const { bytecode } = await compileFolder({ ...nested, "package.json": "{}" }, flags);
    expect(digest(bytecode)).toBe(digest(compile(plain).bytecode));
  });
});
