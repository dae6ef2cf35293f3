// Stores a log in the server, and compares `--from` with reading the same log from a file.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";

const MAIN = fileURLToPath(new URL("../../../../dist/cli/main.js", import.meta.url));
const INDICES = ["stored-audit-1", "stored-audit-2"];

/** `policies` are what to replay against, and the first is also tightened. */
export async function compareFromIndex(server, log: string, policies: Record<string, string>[], report): Promise<void> {
  const lines = log
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  // Dynamic mappings make text fields with keyword subfields, as they do for OpenSearch's own audit index.
  for (const index of INDICES) {
    await server.admin("PUT", `/${index}`, { settings: { number_of_shards: 2, number_of_replicas: 0 } });
  }
  const items = lines.flatMap((line, position) => [{ index: { _index: INDICES[position % 2] } }, line]);
  if ((await server.admin("POST", "/_bulk?refresh=true", items)).errors)
    throw new Error("the log could not be indexed");

  const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
  try {
    writeFileSync(join(folder, "audit.json"), log);
    const middle = lines[lines.length >> 1];
    const since = (middle.timestamp ?? middle["@timestamp"]).replace(/[,.]\d+.*/, "Z");
    for (const [position, policy] of policies.entries()) {
      mkdirSync(join(folder, `policy${position}`));
      for (const [name, text] of Object.entries(policy)) writeFileSync(join(folder, `policy${position}`, name), text);
    }
    const compare = (what: string, args: string[], read: (output) => unknown): void => {
      const from = ["--from", server.origin, "--log-index", "stored-audit-*", "--user", "admin"];
      const [ofFile, ofIndex] = [["audit.json"], from].map((source) =>
        read(rolecast(folder, server, [...args, ...source])),
      );
      if (isDeepStrictEqual(ofFile, ofIndex)) report.count(`--from: ${what} as from the file`);
      else report.fail(`--from: ${what} differs`, JSON.stringify(ofFile), JSON.stringify(ofIndex));
    };
    for (const position of policies.keys()) compare("the same replay", ["replay", `policy${position}`], comparable);
    compare("the same replay of a period", ["replay", "policy1", "--since", since], (output) => ({
      ...comparable(output),
      log: undefined,
    }));
    compare("the same tightened roles", ["tighten", "policy0", "-o", "out", "--overwrite"], () =>
      readFileSync(join(folder, "out/roles.json"), "utf8"),
    );
  } finally {
    rmSync(folder, { recursive: true });
    await server.admin("DELETE", `/${INDICES.join()}`);
  }
}

/** The two sources list a group's ids in different orders. */
function comparable({ newly_refused, narrowed, newly_allowed, undecided, log }) {
  const lists = [newly_refused, narrowed, newly_allowed, undecided];
  return { lists: lists.map((groups) => groups.map((group) => ({ ...group, ids: group.ids.toSorted() }))), log };
}

function rolecast(cwd: string, { password }, args: string[]) {
  const options = {
    cwd,
    env: { ...process.env, ROLECAST_PASSWORD: password },
    encoding: "utf8",
    stdio: "pipe",
  } as const;
  try {
    return JSON.parse(execFileSync(process.execPath, [MAIN, ...args, "--json"], options));
  } catch (error) {
    if (error.status === 1) return JSON.parse(error.stdout);
    throw error;
  }
}
