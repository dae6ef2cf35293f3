// Installs and builds whatever is missing, so that each npm script works in a fresh clone.
// Usage: node scripts/setup.mjs [FOLDER...], where each folder is a further package to install.

import { spawnSync } from "node:child_process";

const installs = [".", ...process.argv.slice(2)].map((folder) => ["scripts/install.mjs", folder]);

for (const step of [...installs, ["scripts/build.mjs"]]) {
  const { status } = spawnSync(process.execPath, step, { stdio: "inherit" });
  if (status !== 0) process.exit(1);
}
