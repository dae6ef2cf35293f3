// Writes the fixture of the current format version: `npx tsx tests/formats/record.ts`. It never replaces one.

import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { compile } from "rolecast/compiler";
import { FORMAT_VERSION } from "../../assembly/layout.js";
import type { Suite } from "../vendors/conformance/replay.js";
import { readSuites } from "../vendors/conformance/suites.js";
import { fixtureOf, type Recording } from "./fixtures.js";

/** How many suites to take from each file. OpenSearch's are the smallest, and have the most settings. */
const SAMPLE = {
  documented: 12,
  "elasticsearch-core-random": 2,
  "elasticsearch-random": 6,
  "search-guard-6-random": 8,
  "search-guard-7-random": 8,
  "opensearch-random": 24,
};

/** No decision reads this part of the bytecode. */
const LOGINS: Suite = {
  name: "logins",
  dialect: "opensearch",
  files: {
    "internal_users.yml": `
      _meta: {type: internalusers, config_version: 2}
      kirk: {backend_roles: [devops], attributes: {region: emea}}`,
    "config.yml": `
      _meta: {type: config, config_version: 2}
      config: {dynamic: {authc: {token: {order: 0, http_authenticator: {type: jwt, config: {roles_key: teams}}}}}}`,
  },
  cases: [],
};

function record({ name, files, dialect, skipInvalid, catalog, cases }: Suite): Recording {
  const { bytecode } = compile(files, { dialect, skipInvalid });
  return { name, bytecode: Buffer.from(bytecode).toString("base64"), catalog, cases };
}

const suites = Object.entries(SAMPLE).flatMap(([file, count]) => readSuites(`${file}.ndjson.gz`).slice(0, count));
const lines = [...suites, LOGINS].map((suite) => JSON.stringify(record(suite)));
writeFileSync(fixtureOf(FORMAT_VERSION), gzipSync(lines.join("\n"), { level: 9 }), { flag: "wx" });
