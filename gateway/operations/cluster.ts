// Calls on the cluster as a whole, and the cat API that puts several calls together.

import type { Call } from "../request/call.js";
import { parseObject } from "../request/json.js";
import { conditional, demandNoBody, isElasticsearch, metadataOnly, onCluster, onIndices, scopeOf } from "./checks.js";
import { checkDefinition } from "./definitions.js";
import type { Check, Operation } from "./operation.js";

export function cluster(call: Call): Operation {
  demandNoBody(call);
  return clusterActions(call);
}

/** The action allows any body, so it is forwarded unread. */
export function clusterWithBody(call: Call): Operation {
  // The guard sends a body with POST, which on such a route would be another request.
  if (call.method === "GET" && !call.route.methods.includes("POST")) demandNoBody(call);
  return clusterActions(call);
}

export function configureCluster(call: Call): Operation {
  checkDefinition(parseObject(call.body), call);
  return clusterActions(call);
}

/** The cluster would describe the gateway's own login, so the guard answers these itself. Any user may ask. */
export function aboutCaller(): Operation {
  return { checks: [] };
}

/**
 * The request acts as its caller, stores the caller's privileges, or names indices where the gateway cannot find them.
 * Neither mode decides it by these checks, which are only the first that the cluster makes.
 */
export function forAdministrators(call: Call): Operation {
  return call.parts.index === undefined ? clusterActions(call) : { checks: [], scope: scopeOf(call) };
}

export function catIndices(call: Call): Operation {
  demandNoBody(call);
  const further = (names: readonly string[]): Check[] => [
    onCluster("cluster:monitor/state"),
    ...(isElasticsearch(call) ? [] : [onCluster("cluster:monitor/health")]),
    conditional(metadataOnly(onIndices("indices:monitor/stats", names))),
  ];
  return { checks: [], scope: { ...scopeOf(call), isMetadataOnly: true, further } };
}

function clusterActions({ route }: Call): Operation {
  return { checks: route.action === "" ? [] : [route.action, ...route.also].map(onCluster) };
}
