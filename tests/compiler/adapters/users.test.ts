// Users of Elasticsearch's file and native realms. The server gives them their own roles, and applies no role mapping.

import { internalUser, loadPolicy } from "rolecast";
import { diff } from "rolecast/analysis";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";
import { folderOf, rolecast } from "../../cli/run.js";

const nativeUser = (metadata) =>
  JSON.stringify({ bo: { username: "bo", roles: ["team"], email: "bo@example.com", metadata, enabled: true } });
const files = {
  "roles.yml": `
watcher: {cluster: [monitor]}
admin: {cluster: [all]}
team:
  indices: [{names: [notes], privileges: [read], query: {template: {source: '{"term": {"team": "{{_user.metadata.team}}"}}'}}}]`,
  "everyone.json": '{"enabled": true, "roles": ["admin"], "rules": {"field": {"username": "*"}}}',
  users_roles: "watcher:ann",
  "users.json": nativeUser({ team: "kiln" }),
};

test.each([
  [["--user", "ann"], ["watcher"]],
  [["--user", "ann", "--realm", "file"], ["watcher"]],
  [
    ["--user", "ann", "--role", "team"],
    ["team", "watcher"],
  ],
  [["--user", "ann", "--realm", "ldap1"], ["admin"]],
  [["--user", "ann", "--group", "ops"], ["admin"]],
  [["--user", "bo"], ["team"]],
  [["--user", "cy"], ["admin"]],
])("check %j gives %j", async (flags, roles) => {
  const { stdout } = await rolecast(["check", folderOf(files), ...flags, "--json"]);
  expect(JSON.parse(stdout).roles).toEqual(roles);
});

test("check suggests a user whose name is close", async () => {
  expect((await rolecast(["check", folderOf(files), "--user", "anne"])).stderr).toContain("did you mean `ann`?");
});

test("a query template reads a native user's metadata", () => {
  const policy = loadPolicy(compile(files).bytecode);
  const user = internalUser(policy, "bo");
  expect(user).toMatchObject({ email: "bo@example.com", realm: { type: "native" } });
  const { access } = policy.decide({ user, action: "indices:data/read/search", indices: ["notes"] });
  expect(JSON.stringify(access)).toContain('{"term":{"team":"kiln"}}');
});

test("who-can lists a user for her own roles only", async () => {
  const whoCan = async (action) => (await rolecast(["who-can", folderOf(files), "--action", action])).stdout;
  expect(await whoCan("cluster:monitor/health")).toContain("`ann`");
  expect(await whoCan("cluster:admin/reroute")).not.toContain("`ann`");
});

test("a change to metadata that a query reads is not the same policy", () => {
  expect(diff(files, { ...files, "users.json": nativeUser({ team: "mill" }) }).verdict).toBe("unknown");
});
