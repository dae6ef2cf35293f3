// Holds the gateway's table of routes against the vendor's specification.

import { readParameters } from "../../../gateway/request/parameters.js";
import { matchRoute } from "../../../gateway/request/path.js";
import { pathsOf, ROUTES } from "../../../gateway/routes/routes.js";
import { SPECIFICATIONS } from "./specifications.js";

/** The parameters of known APIs that the gateway refuses on purpose. */
const REFUSED = new Set([
  ...["pipeline", "list_executed_pipelines", "search_pipeline", "verbose_pipeline"],
  ...["index", "project_routing", "include_remotes", "mode", "_slice", "type"],
]);

export function checkRoutes({ dialect }, report) {
  const specification = SPECIFICATIONS[dialect]();
  const unknown = new Set();
  for (const { api, method, path, parameters } of specification) {
    const route = matchRoute(method, path, dialect)?.route;
    if (route === undefined) continue;
    if (route.api === api) report.count("routes: as in the specification");
    else report.fault(`${method} ${path} is ${api}, but is taken for ${route.api}`);
    for (const name of parameters) if (!REFUSED.has(name) && !isKnown(name)) unknown.add(`${name} (${api})`);
  }
  if (unknown.size > 0) report.fault(`unknown parameters: ${[...unknown].join(", ")}`);

  for (const route of ROUTES.filter(({ only = dialect }) => only === dialect)) {
    const listed = specification.filter(({ api }) => api === route.api).map(({ method, path }) => `${method} ${path}`);
    const paths = pathsOf(route.path).map((path) => path.replace(/\{\w+\}/g, "x"));
    const forms = route.methods.split("|").flatMap((method) => paths.map((path) => `${method} ${path}`));
    // A client uses only some of the forms that a server takes.
    const missing = dialect === "opensearch" && listed.length > 0 ? [] : forms.filter((form) => !listed.includes(form));
    if (missing.length > 0) report.fault(`the specification of ${route.api} lacks ${missing.join(", ")}`);
  }
}

function isKnown(name) {
  try {
    return readParameters(`?${name}=1`).has(name);
  } catch {
    return false;
  }
}
