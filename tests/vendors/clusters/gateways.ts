// Pulls the cluster's policy with the command, and builds a gateway of each mode on it.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { createGateway } from "rolecast/gateway";
import { PASSWORD } from "./http.js";
import { userOf } from "./policies.js";

const MAIN = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));

function pull({ origin, password }, user = "admin") {
  const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
  try {
    const env = { ...process.env, ROLECAST_PASSWORD: user === "admin" ? password : PASSWORD };
    execFileSync(process.execPath, [MAIN, "pull", origin, "--user", user, "-o", folder], { env, stdio: "pipe" });
    return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function pulledPolicy(server) {
  const files = pull(server);
  const policy = loadPolicy(compile(files).bytecode);
  policy.setCatalog(JSON.parse(files["catalog.json"]));
  return policy;
}

export function checkPullRefusal(server, report) {
  try {
    pull(server, "viewer");
    report.fail("a user who may not read the policy has pulled it");
  } catch ({ stderr }) {
    if (/\(403\)\n.*(read_security|roles_enabled)/.test(stderr)) report.count("pull: names the missing privilege");
    else report.fail("pull does not name the missing privilege", stderr);
  }
}

/** The guard asks the cluster as its administrator, so that the cluster's own security stops nothing. */
export function gatewayOf(server, mode, policy, audit = undefined, options = {}) {
  const own = { upstreamHeaders: { authorization: server.authorization }, secret: crypto.randomUUID() };
  return createGateway({
    mode,
    policy,
    upstream: server.origin,
    audit,
    authenticate(request) {
      const [name, password] = atob(request.headers.get("authorization")?.slice("Basic ".length) ?? "").split(":");
      return password === PASSWORD ? userOf(server.dialect, name) : null;
    },
    ...(mode === "guard" && own),
    ...options,
  });
}
