// Bundles the playground into dist/playground/: a few static files that need nothing else.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { build } from "esbuild";

const OUTPUT = "dist/playground";
const SCENARIOS = "playground/scenarios";

/** The texts by their paths, such as `shop/roles.yml`. */
function scenarioFiles() {
  const entries = readdirSync(SCENARIOS, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  const nameOf = (path) => relative(SCENARIOS, path).replaceAll(sep, "/");
  return Object.fromEntries(paths.sort().map((path) => [nameOf(path), readFileSync(path, "utf8")]));
}

/** The bundles contain these packages, whose licences ask to be passed on. */
function licencesOf(metafiles) {
  const inputs = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
  });
}

const common = { outdir: OUTPUT, bundle: true, minify: true, metafile: true, logLevel: "warning" };
const results = await Promise.all([
  build({
    ...common,
    entryPoints: { main: "playground/src/main.ts", style: "playground/styles/index.css" },
    format: "esm",
    external: ["./opened-policy.js"],
    define: { SCENARIO_FILES: JSON.stringify(scenarioFiles()) },
  }),
  build({ ...common, entryPoints: { worker: "playground/src/worker/index.ts" }, format: "iife" }),
]);

copyFileSync("playground/index.html", join(OUTPUT, "index.html"));
// `rolecast playground POLICY` serves the policy in place of this file.
writeFileSync(join(OUTPUT, "opened-policy.js"), "export default null;\n");
writeFileSync(join(OUTPUT, "licences.txt"), licencesOf(results.map(({ metafile }) => metafile)).join("\n"));
