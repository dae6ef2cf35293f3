// Type-checks programs against the built declarations, as a user's project would: strictly, and without the DOM library.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { folderOf, ROOT } from "../cli/run.js";

const COMPILERS = {
  "TypeScript 5": join(import.meta.dirname, "node_modules/typescript/bin/tsc"),
  "TypeScript 7": join(ROOT, "node_modules/typescript/bin/tsc"),
};
const OPTIONS = { strict: true, noEmit: true, module: "nodenext", target: "es2022", lib: ["es2023"], types: ["node"] };

let project;
beforeAll(() => {
  project = folderOf({ "package.json": '{ "type": "module" }' });
  cpSync(join(import.meta.dirname, "types"), project, { recursive: true });
  mkdirSync(join(project, "node_modules"));
  const link = (target, name) => symlinkSync(target, join(project, "node_modules", name));
  link(ROOT, "rolecast");
  link(join(ROOT, "node_modules/@types"), "@types");
  for (const name of ["hono", "@elastic", "@opensearch-project"])
    link(join(import.meta.dirname, "node_modules", name), name);
});

describe.for(Object.keys(COMPILERS))("%s", (compiler) => {
  // Hono's and the clients' own declarations need the DOM library, so only ours are checked in full.
  test.for([
    ["entry-points.ts", false],
    ["first-release.ts", false],
    ["hono-app.ts", true],
  ])("%s type-checks", ([file, skipLibCheck]) => {
    writeFileSync(
      join(project, "tsconfig.json"),
      JSON.stringify({ compilerOptions: { ...OPTIONS, skipLibCheck }, files: [file] }),
    );
    const { status, stdout } = spawnSync(process.execPath, [COMPILERS[compiler]], { cwd: project, encoding: "utf8" });
    expect([stdout, status]).toEqual(["", 0]);
  });
});

test.for([
  ['subject.can("', "indices:data/read/search"],
  ['subject.decide({ action: "', "cluster:monitor/health"],
  ['subject.error?.code === "', "bad-request"],
])("an editor completes %s", ([typed, expected]) => {
  const file = join(project, "typing.ts");
  const text = `declare const subject: import("rolecast").Subject;\n${typed}`;
  writeFileSync(file, `${text}"`);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson({ ...OPTIONS, types: [] }, project).options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
    getScriptVersion: () => "1",
  });
  expect(service.getCompletionsAtPosition(file, text.length, {}).entries.map(({ name }) => name)).toContain(expected);
});
