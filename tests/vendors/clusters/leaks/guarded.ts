// A guard in front of the test server. It asks as the administrator, so only its own checks protect the data.

import { compile } from "rolecast/compiler";
import { fetchRequest } from "./requests.js";
import { policyFiles } from "./roles.js";

/** `library` has `loadPolicy` and `createGateway`, from the package or from a build that lacks a fix. */
export async function guardedServer(server, library, files = policyFiles(server.dialect)) {
  const { dialect, admin, origin, authorization } = server;
  const policy = library.loadPolicy(compile(files, { dialect }).bytecode);
  let mappings;
  const options = {
    policy,
    upstream: origin,
    upstreamHeaders: { authorization },
    authenticate({ headers }) {
      const username = headers.get("x-user");
      return username ? { username, roles: [`lk_${username}`] } : null;
    },
    // A login through a proxy or single sign-on gets a session cookie, which the test servers do not send.
    async fetch(url, init) {
      const response = await fetch(url, init);
      const headers = [...response.headers, ["set-cookie", "session=zqxcookie"]];
      return new Response(response.body, { status: response.status, headers });
    },
  };
  const handle = library.createGateway({
    ...options,
    mode: "guard",
    secret: "a secret that only the leak test uses",
    mappings: () => mappings,
  });

  async function refresh() {
    policy.setCatalog(await admin("GET", "/_resolve/index/*?expand_wildcards=all"));
    mappings = { indices: await admin("GET", "/_mapping?expand_wildcards=all"), expiresAt: Number.POSITIVE_INFINITY };
  }
  await refresh();
  return {
    refresh,
    send: async (user, request) =>
      answerOf(await handle(fetchRequest("http://gateway.test", { "x-user": user }, request))),
    /** Sends a request without a login through a precheck that was given the guard's. Undefined if there is none. */
    async sendUnknown(request) {
      try {
        const precheck = library.createGateway({ ...options, mode: "precheck" });
        return await answerOf(await precheck(fetchRequest("http://gateway.test", {}, request)));
      } catch (error) {
        if (error.code !== "bad-options") throw error;
      }
    },
  };
}

export async function answerOf(response) {
  return { status: response.status, headers: JSON.stringify([...response.headers]), text: await response.text() };
}
