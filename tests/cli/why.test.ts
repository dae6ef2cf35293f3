import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderOf, rolecast } from "./run.js";

const REFUSAL =
  "action [indices:data/read/search] is unauthorized for user [ann] with effective roles [ops] on indices [orders]";
const FILES = {
  "policy/roles.yml": "# Who is on call.\r\nops:\r\n  cluster: [monitor]\r\n",
  "refusal.txt": REFUSAL,
  "old.txt": "action [indices:data/read/search] is unauthorized for user [ann]",
  "elsewhere/empty.txt": "",
};

test("the patch applies, and then the policy allows the request", async () => {
  const cwd = folderOf(FILES);
  const { status, stdout, stderr } = await rolecast(["why", "policy", "--patch"], { cwd, input: REFUSAL });
  expect(status).toBe(1);
  expect(stderr).toContain("in role `ops`, add `read` on `orders`");
  execFileSync("git", ["apply"], { cwd, input: stdout, stdio: "pipe" });

  const again = await rolecast(["why", "policy", "refusal.txt"], { cwd });
  expect([again.status, again.stdout]).toEqual([0, expect.stringContaining("probably runs another policy")]);
});

test("a policy outside the current folder is patched from its own", async () => {
  const cwd = join(folderOf(FILES), "elsewhere");
  const { stdout, stderr } = await rolecast(["why", "../policy", "../refusal.txt", "--patch"], { cwd });
  expect(stdout).toMatch(/^--- a\/roles.yml\n/);
  expect(stderr).toContain("run `git apply` in `../policy`");
});

test("flags supply what the message lacks", async () => {
  const cwd = folderOf(FILES);
  expect((await rolecast(["why", "policy", "old.txt"], { cwd })).stdout).toContain("add `--index NAME`");
  const { stdout } = await rolecast(["why", "policy", "old.txt", "--role", "ops", "-i", "orders", "--json"], { cwd });
  expect(JSON.parse(stdout).refusals[0].fix.add).toEqual({ indices: [{ names: ["orders"], privileges: ["read"] }] });
});

test("a text without a refusal is bad input", async () => {
  const result = await rolecast(["why", "policy", "elsewhere/empty.txt"], { cwd: folderOf(FILES) });
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining("holds no refusal") });
});
