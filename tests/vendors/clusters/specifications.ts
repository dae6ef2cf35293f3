// The vendors' REST APIs, as lists of `{api, method, path, parameters}`. A path has `x` for each of its parts.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ELASTICSEARCH_SPECIFICATION = "org.elasticsearch:rest-api-spec:9.5.3";

export const SPECIFICATIONS = { elasticsearch: fromMaven, opensearch: fromClient };

function fromMaven() {
  const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
  try {
    const copy = ["dependency:copy", `-Dartifact=${ELASTICSEARCH_SPECIFICATION}`, `-DoutputDirectory=${folder}`];
    execFileSync("mvn", ["-q", "-B", ...copy], { cwd: folder });
    execFileSync("unzip", ["-qj", readdirSync(folder)[0], "rest-api-spec/api/*.json", "-d", "api"], { cwd: folder });
    return readdirSync(join(folder, "api"))
      .flatMap((name) => Object.entries(JSON.parse(readFileSync(join(folder, "api", name), "utf8"))))
      .flatMap(([api, { url, params = {}, visibility }]) =>
        (url?.paths ?? []).flatMap(({ path, methods }) =>
          methods.map((method) => ({
            api,
            method,
            path: path.replace(/\{\w+\}/g, "x"),
            parameters: Object.keys(params),
            isPublic: visibility === "public",
          })),
        ),
      );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** OpenSearch's client is generated from its specification, one file for each API. */
function fromClient() {
  const root = fileURLToPath(new URL("clients/node_modules/@opensearch-project/opensearch/api", import.meta.url));
  const files = readdirSync(root, { recursive: true }).filter((name) => /^(?!http\/)\w+\/[a-z]\w*\.js$/.test(name));
  return files.flatMap((file) => {
    const source = readFileSync(join(root, file), "utf8");
    const api = file
      .replace(/^_core\/|\.js$/g, "")
      .replace("/", ".")
      .replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    const parts = [...source.matchAll(/(\w+) = parsePathParam/g)].map(([, name]) => name);
    const named = [...source.matchAll(/@param \{.*?\} \[?params\.(\w+)/g)].map(([, name]) => name);
    const parameters = named.filter((name) => name !== "body" && !parts.includes(name));
    const required = [...source.matchAll(/params\.(\w+) == null/g)].map(([, name]) => name);
    const call = createRequire(import.meta.url)(join(root, file));
    const client = { transport: { request: ({ method, path }) => ({ api, method, path: path || "/", parameters }) } };
    const valuesOf = (names) => Object.fromEntries(names.map((name) => [name, "x"]));
    return [required, [...required, ...parts]].map((names) => call.call(client, valuesOf(names)));
  });
}
