// Installs a package's dependencies unless they are there already, so that `npm start` and `npm test` work on a
// fresh clone and cost nothing afterwards. Usage: node scripts/install.mjs [FOLDER]

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const folder = process.argv[2] ?? ".";
const readManifest = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});

const { dependencies, devDependencies } = readManifest(join(folder, "package.json"));
// Versions are pinned, so they can be compared as text.
const isInstalled = Object.entries({ ...dependencies, ...devDependencies }).every(
  ([name, version]) => readManifest(join(folder, "node_modules", name, "package.json")).version === version,
);

if (!isInstalled) {
  console.error("Installing the dependencies...");
  // No dependency needs its install script, and ours would only build what the caller builds next.
  // The log level is named because a caller's `--silent` would hide why an install failed.
  const command = "npm install --include=dev --ignore-scripts --no-save --loglevel=error --prefix .";
  process.exitCode = spawnSync(command, { cwd: folder, shell: true, stdio: "inherit" }).status ?? 1;
}
