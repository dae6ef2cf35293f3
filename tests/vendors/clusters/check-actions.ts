// Sends a request for each confirmed route with fixed actions, and compares the table's actions with those that the
// server writes to its audit log: for a user with no role, and for its administrator.

import { readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { checksFor, pathsOf, routesFor } from "../../../gateway/internal.js";
import { COMMON } from "../../../gateway/routes/tables/common.js";
import { answerOf, basic, requestOf } from "./http.js";
import { HARMFUL, NOT_REACHED, SAMPLES, sampleValue } from "./route-samples.js";

/** `compare-requests.ts` covers these, whose checks depend on the request. */
const COMPARED_ELSEWHERE = new Set(COMMON.map(([, request]) => request));

export async function checkActions(server, report) {
  const routes = routesFor(server.dialect).filter(
    ({ isConfirmed, methods, path, action }) => isConfirmed && action && !COMPARED_ELSEWHERE.has(`${methods} ${path}`),
  );
  for (const route of routes) {
    if (NOT_REACHED[server.dialect].test(route.api)) {
      report.count("actions: routes whose check this server does not reach");
      continue;
    }
    const request = sampleOf(route);
    const { checks } = checksFor(request.method, request.path, JSON.stringify(request.body), server.dialect);
    const listed = checks.map(({ question }) => question.action);
    const label = `${route.api} (${request.method} ${request.path}) lists ${listed}`;

    const refused = await actionsLogged(server, "nobody", request);
    if (!refused.actions.some((action) => listed.includes(action))) {
      report.fail(`${label}, but a user with no role is checked for [${refused.actions}]`, refused.text);
    } else if (HARMFUL.test(route.api) || route.reader === "forAdministrators") {
      report.count("actions: routes whose first action is the one logged");
    } else {
      const { actions, text } = await actionsLogged(server, "admin", request);
      // The parts of an action, such as `[n]` for each node, are granted with it.
      const isPart = (action) => action.includes("[") || action.startsWith(`${route.action}/`);
      const logged = actions.filter((action) => !isPart(action));
      // OpenSearch checks a search along with `_search_shards`, and logs only the first action.
      const expected = listed.filter((action) => !action.includes("[") && action !== "indices:data/read/search");
      if (String(logged.sort()) === String(expected.sort()))
        report.count("actions: routes whose actions are all those logged");
      else report.fail(`${label}, but the server logs ${logged}`, text);
    }
  }
}

function sampleOf({ api, methods, path, reader }) {
  const { query = "", body = undefined } = SAMPLES[api] ?? {};
  const form = pathsOf(path)
    .at(-1)
    .replace(/\{(\w+)\}/g, (_, part) => sampleValue(api, part));
  const method = methods.split("|").at(-1);
  const takesBody = method !== "GET" && /^(clusterWithBody|configure|define)/.test(reader);
  return { method, path: form + query, body: body ?? (takesBody ? {} : undefined) };
}

/** Requests are sent one at a time, so the lines that follow the earlier ones are this request's. */
async function actionsLogged(server, user, request) {
  const start = statSync(server.auditLog).size;
  const login = user === "admin" ? server.authorization : basic(user);
  const { text } = await answerOf(await fetch(requestOf(server.origin, login, request)));
  // OpenSearch writes its log on other threads.
  for (
    let size = -1;
    size !== statSync(server.auditLog).size;
    await sleep(server.dialect === "opensearch" ? 150 : 20)
  ) {
    size = statSync(server.auditLog).size;
  }
  const lines = readFileSync(server.auditLog).subarray(start).toString().split("\n").filter(Boolean);
  const events = lines.map((line) => JSON.parse(line));
  const own = events.filter((event) => (event["user.name"] ?? event.audit_request_effective_user) === user);
  const actions = own.flatMap((event) => event.action ?? event.audit_request_privilege ?? []);
  return { actions: [...new Set(actions)], text };
}
