// The routes of one dialect, for looking up which REST calls need an action.

import type { Dialect } from "../../bindings/index.js";
import { ROUTES, type Route } from "./routes.js";

/** Where two rows have the same methods and path, the first hides the second, as it does for a request. */
export function routesFor(dialect: Dialect): Route[] {
  const byRequest = new Map<string, Route>();
  for (const route of ROUTES) {
    const request = `${route.methods} ${route.path}`;
    if ((route.only ?? dialect) === dialect && !byRequest.has(request)) byRequest.set(request, route);
  }
  return [...byRequest.values()];
}
