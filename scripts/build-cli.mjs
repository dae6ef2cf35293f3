// Bundles the command line. Node takes longer to load a few hundred small modules than most commands take to run.
//
// All output lies flat in dist/cli/, so a worker thread is found beside whichever chunk starts it: name its file
// `NAME-thread.ts`, and start it with `new URL("./NAME-thread.js", import.meta.url)`.

import { chmodSync, existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const threads = ["cli", "server"]
  .filter(existsSync)
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith("-thread.ts"));

rmSync("dist/cli", { recursive: true, force: true });
await build({
  entryPoints: ["cli/main.ts", "cli/program.ts", ...threads],
  entryNames: "[name]",
  outdir: "dist/cli",
  bundle: true,
  splitting: true,
  packages: "external",
  external: ["#*"],
  platform: "node",
  target: "node20",
  format: "esm",
  logLevel: "warning",
});
chmodSync("dist/cli/main.js", 0o755);
