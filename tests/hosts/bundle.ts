// Bundles a script as a user of the package would, for a browser or for workerd.

import { basename } from "node:path";
import { build } from "esbuild";

const HOSTS = {
  browser: { platform: "browser" },
  workerd: { platform: "neutral", conditions: ["workerd", "worker", "browser"], mainFields: ["module", "main"] },
} as const;

/** By file name. The script is `main.js`. */
export async function bundle(entry: string, host: keyof typeof HOSTS): Promise<Map<string, Uint8Array>> {
  const { outputFiles } = await build({
    ...HOSTS[host],
    entryPoints: { main: entry },
    bundle: true,
    format: "esm",
    loader: { ".wasm": "copy" },
    // An example has a package.json of its own, which names `rolecast` as users do. Here that is the checkout.
    plugins: [thisPackage],
    outdir: "unwritten",
    write: false,
  });
  return new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}

const thisPackage = {
  name: "this-package",
  setup(bundler) {
    const resolveDir = `${import.meta.dirname}/../..`;
    bundler.onResolve({ filter: /^rolecast(\/|$)/ }, ({ path, kind, pluginData }) =>
      pluginData ? undefined : bundler.resolve(path, { kind, resolveDir, pluginData: true }),
    );
  },
};
