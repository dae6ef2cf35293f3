// Calls on the cluster as a whole, and the cat APIs that put several calls together.

import type { Call } from "../request/call.js";
import { parseObject } from "../request/json.js";
import { conditional, demandNoBody, isElasticsearch, metadataOnly, onCluster, onIndices, scopeOf } from "./checks.js";
import { checkDefinition } from "./definitions.js";
import type { Check, Operation } from "./operation.js";

export function cluster(call: Call): Operation {
  demandNoBody(call);
  return { checks: [onCluster(call.route.action)] };
}

export function configureCluster(call: Call): Operation {
  checkDefinition(parseObject(call.body), call);
  return { checks: [onCluster(call.route.action)] };
}

export function catNodes(call: Call): Operation {
  const further = ["cluster:monitor/nodes/info", "cluster:monitor/nodes/stats"].map(onCluster);
  return { checks: [...cluster(call).checks, ...further] };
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
