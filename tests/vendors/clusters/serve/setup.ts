// A policy with an application, a shipper and a restricted reader, and `rolecast serve` in front of a real server.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { htpasswdLine, JWT_FLAGS, keySet, signingKey, startServe } from "../../../server/support.js";
import { PASSWORD } from "../http.js";

const NORTH = { term: { region: "north" } };
const COMPOSITE = ["cluster_monitor", "cluster_composite_ops", "indices:data/read/scroll/clear"];

const ROLES = {
  elasticsearch: (extra) => ({
    app: { cluster: ["monitor"], indices: [{ names: ["served-*", ...extra], privileges: ["all"] }] },
    shipper: { cluster: ["monitor"], indices: [{ names: ["served-logs"], privileges: ["create", "auto_configure"] }] },
    regional: {
      cluster: ["monitor"],
      indices: [
        {
          names: ["served-*"],
          privileges: ["read", "view_index_metadata"],
          query: NORTH,
          field_security: { grant: ["*"], except: ["card"] },
        },
      ],
    },
  }),
  opensearch: (extra) => ({
    _meta: { type: "roles", config_version: 2 },
    app: {
      cluster_permissions: COMPOSITE,
      index_permissions: [{ index_patterns: ["served-*", ...extra], allowed_actions: ["indices_all"] }],
    },
    shipper: {
      cluster_permissions: COMPOSITE,
      index_permissions: [{ index_patterns: ["served-logs"], allowed_actions: ["index", "create_index"] }],
    },
    regional: {
      cluster_permissions: COMPOSITE,
      index_permissions: [
        {
          index_patterns: ["served-*"],
          allowed_actions: ["read", "indices:admin/mappings/get"],
          dls: JSON.stringify(NORTH),
          fls: ["~card"],
        },
      ],
    },
  }),
};
const USERS = ["app", "shipper", "regional"];

function mappingsFor(dialect) {
  const each = (bodyOf) => Object.fromEntries(USERS.map((name) => [name, bodyOf(name)]));
  if (dialect === "elasticsearch")
    return each((username) => ({ enabled: true, roles: [username], rules: { field: { username } } }));
  return { _meta: { type: "rolesmapping", config_version: 2 }, ...each((name) => ({ users: [name] })) };
}

export async function startGateway({ dialect, origin, password }, upstream = origin, flags = []) {
  const cwd = mkdtempSync(join(tmpdir(), "rolecast-"));
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  /** `extra` are further indices for the application. */
  const writePolicy = (extra) => write("policy/roles.json", JSON.stringify(ROLES[dialect](extra)));
  const key = await signingKey("first");

  mkdirSync(join(cwd, "policy"));
  writePolicy([]);
  write("policy/mappings.json", JSON.stringify(mappingsFor(dialect)));
  write("users", USERS.map((name) => htpasswdLine(name, PASSWORD)).join(""));
  write("keys.json", keySet(key));
  write("secrets", "a".repeat(32));

  const usual = ["--listen", "0", "--admin", "0", "--user", "admin", "--htpasswd", "users", "--secret-file", "secrets"];
  const gateway = await startServe(["policy", "--upstream", upstream, ...usual, ...JWT_FLAGS, ...flags], {
    cwd,
    env: { ROLECAST_PASSWORD: password },
  });
  const close = async () => {
    const status = await gateway.stop();
    rmSync(cwd, { recursive: true });
    return status;
  };
  return Object.assign(gateway, { cwd, key, write, writePolicy, close });
}

/** Asks until the answer is truthy, and gives it. */
export async function until(what, ask, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; ) {
    const answer = await ask().catch(() => undefined);
    if (answer) return answer;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`waited ${seconds} s for ${what}`);
}

/** Runs named checks in order, and counts each in the report. */
export async function runChecks(checks, context, report) {
  for (const [name, check] of Object.entries(checks)) {
    try {
      const detail = await check(context);
      report.count(detail === undefined ? name : `${name}: ${detail}`);
    } catch (error) {
      report.fail(name, error.message, error.stderr?.slice(-400) ?? "", JSON.stringify(error.meta?.body ?? ""));
    }
  }
}
