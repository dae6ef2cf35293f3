// `npm run bench -- repository`: `rolecast compile` on a repository of 50,000 unrelated files with one policy in it.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { table } from "./measure.js";

const FILE_COUNT = 50_000;
const FILES_PER_FOLDER = 25;
const ROUNDS = 5;
const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

const source = "export const answer = (question) => question.length;\n".repeat(20);
const settings = "service:\n  name: shop\n  port: 8080\n".repeat(20);
const data = JSON.stringify({ items: Array.from({ length: 40 }, (_, id) => ({ id, name: `item ${id}` })) });
/** It has the key `rules`, as a role mapping does. */
const lookalike = `apiVersion: networking.k8s.io/v1\nkind: Ingress\nspec:\n  rules:\n${"    - host: shop.example.com\n".repeat(20)}`;

/** The extension and content of each file, in turn. */
const MIXES: Record<string, readonly (readonly [string, string])[]> = {
  "60% source code, 35% YAML and JSON, 5% Kubernetes manifests": [
    ...Array.from({ length: 12 }, () => ["ts", source] as const),
    ...Array.from({ length: 4 }, () => ["json", data] as const),
    ...Array.from({ length: 3 }, () => ["yml", settings] as const),
    ["yaml", lookalike],
  ],
  "only YAML and JSON": [
    ["json", data],
    ["yml", settings],
  ],
};

function write(file: string, content: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

function secondsToCompile(root: string): number {
  const start = performance.now();
  const run = spawnSync(process.execPath, [MAIN, "compile", root, "-o", join(root, "policy.bin")], {
    encoding: "utf8",
  });
  if (run.status !== 0) throw new Error(run.stderr);
  return (performance.now() - start) / 1000;
}

const rows: (string | number)[][] = [];
for (const [name, mix] of Object.entries(MIXES)) {
  const root = mkdtempSync(join(tmpdir(), "rolecast-repository-"));
  try {
    for (let number = 0; number < FILE_COUNT; number++) {
      const [extension, content] = mix[number % mix.length];
      const folder = Math.floor(number / FILES_PER_FOLDER);
      write(join(root, `service-${folder % 40}`, `part-${folder}`, `file-${number}.${extension}`), content);
    }
    write(join(root, "deploy/search/roles.yml"), "watcher: {cluster: [monitor]}");
    const times = Array.from({ length: ROUNDS }, () => secondsToCompile(root)).sort((a, b) => a - b);
    rows.push([name, times[Math.floor(ROUNDS / 2)]]);
  } finally {
    rmSync(root, { recursive: true });
  }
}
console.log(table([["The other files", "Seconds"], ...rows]));
