// Checks the gateway's table of routes against the vendor's API specification, and counts the APIs that it covers.

import { readParameters } from "../../../gateway/request/parameters.js";
import { matchRoute } from "../../../gateway/request/path.js";
import { SPECIFICATIONS } from "./specifications.js";

/** The parameters of known APIs that the gateway refuses on purpose. */
const REFUSED = new Set([
  ...["list_executed_pipelines", "search_pipeline", "verbose_pipeline"],
  ...["index", "project_routing", "include_remotes", "mode", "_slice", "type"],
]);

/** The specification has an API for each provider, task or variant, and the server has one handler for them all. */
const SAME_HANDLER = [
  [/^inference\.put_/, "inference.put"],
  [/^inference\.(completion|embedding|rerank|\w+_embedding)$/, "inference.inference"],
];

export function checkRoutes({ dialect }, report) {
  const kindsByApi = new Map();
  for (const { api, method, path, parameters, isPublic = true } of SPECIFICATIONS[dialect]()) {
    const route = matchRoute(method, path, dialect)?.route;
    if (isPublic && (route || !kindsByApi.has(api))) kindsByApi.set(api, kindOf(route));
    if (route === undefined) continue;

    const handler = SAME_HANDLER.find(([apis]) => apis.test(api) && !api.endsWith("_policy"))?.[1] ?? api;
    if (route.api !== handler) report.fail(`${method} ${path} is ${api}, but is taken for ${route.api}`);
    const unknown = parameters.filter((name) => !REFUSED.has(name) && !takes(route, name));
    if (unknown.length > 0) report.fail(`${api} has parameters that the gateway does not know: ${unknown}`);
  }
  for (const kind of kindsByApi.values()) report.count(`public APIs ${kind}`);
}

function kindOf(route) {
  if (!route) return "without a route, which only an administrator may call";
  if (route.reader === "forAdministrators") return "with a route for administrators only";
  return route.isConfirmed ? "with a route that a server confirms" : "with a route from the vendor's sources";
}

function takes(route, name) {
  try {
    return route.reader === "forAdministrators" || readParameters(`?${name}=1`, route).has(name);
  } catch {
    return false;
  }
}
