// How `serve` reads its policy and its configuration file, and which changes it notices.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { loadPolicy } from "rolecast";
import { expect, onTestFinished, test, vi } from "vitest";
import { addServeOptions } from "../../cli/options/serve.js";
import { applyConfigFile } from "../../cli/serve/config-file.js";
import { compileVersion, currentFingerprint } from "../../cli/serve/policy-version.js";
import { folderOf } from "../cli/run.js";

const roleOn = (name) => JSON.stringify({ indices: [{ names: [name], privileges: ["read"] }] });
const canRead = ({ bytecode }, index) =>
  loadPolicy(bytecode)
    .subject({ username: "ann", roles: ["reader"] })
    .can("indices:data/read/search", index);

test("a change to a file that a script sends is a new version, and so is its removal", async () => {
  const folder = folderOf({
    "setup.sh": "curl -X PUT localhost:9200/_security/role/reader -d @bodies/reader.json\n",
    "bodies/reader.json": roleOn("logs"),
  });
  const [script, body] = [join(folder, "setup.sh"), join(folder, "bodies/reader.json")];
  const first = await compileVersion(script, {});
  expect([canRead(first, "logs"), await currentFingerprint(script, {}, first)]).toEqual([true, first.fingerprint]);

  writeFileSync(body, roleOn("logz"));
  expect(await currentFingerprint(script, {}, first)).not.toBe(first.fingerprint);
  expect(canRead(await compileVersion(script, {}), "logs")).toBe(false);

  rmSync(body);
  const broken = await compileVersion(script, {});
  expect([broken.bytecode, await currentFingerprint(script, {}, broken)]).toEqual([undefined, broken.fingerprint]);
  writeFileSync(body, roleOn("logs"));
  expect(await currentFingerprint(script, {}, broken)).toBe(first.fingerprint);
});

test("in a repository, warnings are printed by compiling alone, and other files make no new version", async () => {
  const folder = folderOf({
    "deploy/search/roles.yml": `reader: ${roleOn("${env.INDEX}")}\n`,
    "deploy/search/role_mapping.yml": "",
    "package.json": "{}",
  });
  const options = { env: { INDEX: "logs" }, release: "8.19" };
  const write = vi.spyOn(process.stderr, "write").mockImplementation(() => true);
  onTestFinished(() => write.mockRestore());
  const version = await compileVersion(folder, options);
  expect([canRead(version, "logs"), write.mock.calls.join()]).toEqual([true, expect.stringContaining("warning")]);

  write.mockClear();
  writeFileSync(join(folder, "package.json"), '{"private":true}');
  expect([await currentFingerprint(folder, options, version), write.mock.calls]).toEqual([version.fingerprint, []]);
});

test("a configuration file keeps a number as it is written, and takes `env` as a map", () => {
  const folder = folderOf({ "serve.yml": "release: 8.10\naudience: 0123\nworkers: 2\nenv: { INDEX: logs, N: 1.0 }\n" });
  const command = addServeOptions(new Command());
  applyConfigFile(join(folder, "serve.yml"), command);
  expect(command.opts()).toMatchObject({
    release: "8.10",
    audience: "0123",
    workers: 2,
    env: { INDEX: "logs", N: "1.0" },
  });
});
