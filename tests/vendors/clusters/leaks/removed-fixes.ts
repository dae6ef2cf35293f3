// Builds the gateway without one fix at a time, to show that the leak test would notice if the fix were lost.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("../../../../", import.meta.url));

/** Each replaces `from` with `to` in one source file. The test must then find a leak of the kind `finds`. */
export const FIXES = [
  {
    name: "refusing a path that `%2E%2E` has shortened",
    edit: ["gateway/request/target.ts", 'path.endsWith("/") &&', "false &&"],
    finds: /deleted its index/,
  },
  {
    name: "reading `min_doc_count` as the servers do",
    edit: ["gateway/operations/search-body.ts", "!isPositiveInteger(minimum)", "!(Number(minimum) >= 1)"],
    finds: /zqxdoc/,
  },
  {
    name: "putting the document filter inside `function_score`",
    edit: ["gateway/restrictions/restrict-search.ts", "withFilterInScoreFunctions(allowed, filter)", "{ ...allowed }"],
    finds: /guess/,
  },
  {
    name: "refusing `span_multi`",
    edit: ["gateway/operations/search-body.ts", 'script_score span_multi")', 'script_score")'],
    finds: /zqxdoc/,
  },
  {
    name: "keeping the indices of a point in time when its alias moves",
    only: "opensearch",
    edit: [
      "gateway/guard/cursors.ts",
      "if (!context.isByMembers) return { names, members };",
      "return { names, members: [] };",
    ],
    finds: /marker/,
  },
  {
    name: "ending a scroll when its alias moves",
    only: "elasticsearch",
    edit: ["gateway/guard/cursors.ts", 'demandSameIndices(contents, "scroll", context);', ""],
    finds: /zqxfield/,
  },
  {
    name: "ending a point in time that its moved alias would leave unrestricted",
    only: "elasticsearch",
    edit: ["gateway/guard/cursors.ts", "if (!isSafeIfMoved)", "if (grant.fields)"],
    finds: /marker/,
  },
  {
    name: "refusing the gateway's login in precheck mode",
    edit: ["gateway/options.ts", "login !== undefined", "false"],
    finds: /marker/,
  },
  {
    name: "removing the cluster's cookies",
    edit: ["gateway/upstream.ts", "PRIVATE_HEADER.test(name)", "false"],
    finds: /zqxcookie/,
  },
  {
    name: "hiding the documents of system indices",
    only: "opensearch",
    edit: ["bindings/restrictions/access.ts", /[\w.]+\.hidesProtected/, "false"],
    finds: /zqxdoc/,
  },
  {
    name: "limiting a search to the indices that its alias had in the catalog",
    edit: ["gateway/guard/restrictions.ts", "isLimited = unstable.length > 0", "isLimited = false"],
    finds: /marker|guess/,
  },
  {
    name: "looking up an alias before a write",
    only: "opensearch",
    edit: ["gateway/guard/guard.ts", "context.unconfirmed.length > 0", "false"],
    finds: /an index changed/,
  },
  {
    name: "hiding the target of a `copy_to`",
    edit: ["gateway/restrictions/mappings.ts", "?.inputs.push(source)", ""],
    finds: /zqxfield|guess/,
  },
  {
    name: "rewriting the fields of a query string",
    edit: ["gateway/restrictions/query-string.ts", "escapedName(nameOf(name))", "escapedName(name)"],
    finds: /guess/,
  },
];

/** Returns `loadPolicy` and `createGateway`, built from the sources with that one change. */
export async function libraryWithout({ name, edit: [file, from, to] }) {
  const path = join(ROOT, file);
  const source = readFileSync(path, "utf8");
  const contents = source.replace(from, to);
  if (contents === source) throw new Error(`${file} no longer has ${from}: update the entry for ${name}`);

  const replaceFile = (builder) =>
    builder.onLoad({ filter: /\.ts$/ }, (loaded) => (loaded.path === path ? { contents, loader: "ts" } : undefined));
  const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
  try {
    const outfile = join(folder, "library.mjs");
    await build({
      stdin: { contents: 'export * from "./bindings/index.ts"; export * from "./gateway/index.ts";', resolveDir: ROOT },
      plugins: [{ name: "remove-fix", setup: replaceFile }],
      bundle: true,
      format: "esm",
      platform: "node",
      logLevel: "error",
      outfile,
    });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
