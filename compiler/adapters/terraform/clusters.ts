// Refuses resources that go to different clusters. Read together, a mapping of staging would give a role in production.

import { asItems } from "../../sources/build.js";
import type { Node } from "../../sources/document.js";
import { get, stringOf, toJsonText } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { configurationOf } from "./configuration.js";

/** A state does not say which configuration of a provider a resource has, so there only `endpoints` can tell. */
export function reportDifferentClusters(resources: readonly Node[], plan: Node, report: Report): void {
  for (const addressOf of [ownEndpoints, providerAddress]) {
    const known = resources.flatMap((resource) => {
      const address = addressOf(resource, plan);
      return address === undefined ? [] : [{ resource, address: toJsonText(address) }];
    });
    const other = known.find(({ address }) => address !== known[0].address);
    if (other === undefined) continue;
    // A cluster's address may hold a password.
    const [first, second] = [known[0], other].map(({ resource }) => stringOf(get(resource, "address")));
    const message = `there are two policies here: \`${first}\` and \`${second}\` are for different clusters`;
    report.error(other.resource.place, "two-policies", message, "plan one cluster at a time, with `-target`");
    return;
  }
}

function ownEndpoints(resource: Node): Node | undefined {
  const endpoints = get(asItems(get(resource, "values", "elasticsearch_connection"))[0], "endpoints");
  return asItems(endpoints).length > 0 ? endpoints : undefined;
}

function providerAddress(resource: Node, plan: Node): Node | undefined {
  if (ownEndpoints(resource) !== undefined) return undefined;
  const key = stringOf(get(configurationOf(plan, resource), "provider_config_key")) ?? "";
  const expressions = get(plan, "configuration", "provider_config", key, "expressions");
  return get(expressions, "url") ?? get(asItems(get(expressions, "elasticsearch"))[0], "endpoints");
}
