// The output of `terraform show -json`, for a plan or a state. Each resource becomes the request that creates it.

import { asItems, mapNode } from "../../sources/build.js";
import type { Document, Node } from "../../sources/document.js";
import { get, stringOf } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { attempt, SourceError } from "../../sources/source.js";
import { type Adapter, OPENSEARCH_API, request, type Unwrapped } from "../adapter.js";
import { checkRest } from "../embedded-policy.js";
import { reportDifferentClusters } from "./clusters.js";
import { bodyOf, RESOURCE_TYPE_SIGN, type ResourceType, resourceTypeOf } from "./resources.js";
import { checkUnknownValues } from "./unknown-values.js";

export const terraform: Adapter = {
  name: "Terraform plan or state",
  sign: new RegExp(`"type"\\s*:\\s*"${RESOURCE_TYPE_SIGN.source}`),
  unwrap({ root }, { report, planSide }) {
    refuseRawState(root);
    const isPlan = get(root, "planned_values") !== undefined;
    if (get(root, "format_version") === undefined || !(isPlan || get(root, "values"))) return undefined;
    if (planSide !== undefined && !isPlan) {
      const help = "give a second policy to compare it with, or the output of `terraform show -json` for a plan";
      report.error(root.place, "not-a-plan", "this is a Terraform state, which has nothing to compare", help);
    }
    const prior = resourcesIn(get(root, "prior_state", "values", "root_module"));
    const current = resourcesIn(get(root, isPlan ? "planned_values" : "values", "root_module"));
    if (planSide !== "prior" && isPlan) checkPlan(root, report);

    const changes = new Map(
      asItems(get(root, "resource_changes"))
        .filter(isCurrent)
        .map((each) => [addressOf(each), each]),
    );
    const resources = planSide === "prior" ? prior : current;
    reportDifferentClusters(resources.filter(typeOf), root, report);
    const documents = resources.flatMap((resource): Unwrapped[] => {
      const [address, type] = [addressOf(resource), typeOf(resource)];
      if (type === undefined) return checkRest(valuesOf(resource), address, report);
      const change = planSide === "prior" ? undefined : changes.get(address);
      const document = report.entry(`\`${address}\``, () => {
        if (change !== undefined) checkUnknownValues(root, change, valuesOf(resource), report);
        return documentOf(resource, type, change, report);
      });
      return document ? [document] : [];
    });
    return planSide === undefined ? documents : [...documents, ...emptyPolicyLike([...prior, ...current], root)];
  },
};

function addressOf(resource: Node): string {
  return stringOf(get(resource, "address")) ?? "";
}

function valuesOf(resource: Node): Node {
  return get(resource, "values") ?? mapNode({}, resource.place);
}

function typeOf(resource: Node): ResourceType | undefined {
  return resourceTypeOf(stringOf(get(resource, "type")) ?? "");
}

/** Not a data source, and not an object that has been replaced and waits to be destroyed. */
function isCurrent(resource: Node): boolean {
  return stringOf(get(resource, "mode")) === "managed" && !get(resource, "deposed_key") && !get(resource, "deposed");
}

function resourcesIn(module: Node | undefined): Node[] {
  const own = asItems(get(module, "resources")).filter(isCurrent);
  return [...own, ...asItems(get(module, "child_modules")).flatMap(resourcesIn)];
}

function checkPlan(plan: Node, report: Report): void {
  const [errored, complete] = [get(plan, "errored"), get(plan, "complete")];
  if (errored?.kind === "scalar" && errored.value === true) {
    report.error(
      errored.place,
      "incomplete-plan",
      "Terraform failed while making this plan",
      "fix that, and plan again",
    );
  } else if (complete?.kind === "scalar" && complete.value === false) {
    const message = "this plan is incomplete, so roles and role mappings may be missing";
    report.warn(complete.place, "incomplete-plan", message, "plan again without `-target`");
  }
}

/** `terraform state pull` gives Terraform's own format, which may change with any release. */
function refuseRawState(root: Node): void {
  const resource = get(root, "terraform_version") && asItems(get(root, "resources")).filter(isCurrent).find(typeOf);
  if (!resource) return;
  const help = "run `terraform show -json > state.json`, and give `state.json` as the policy";
  throw new SourceError(resource.place, "terraform-source", "rolecast does not read Terraform's own state files", help);
}

function documentOf(
  resource: Node,
  type: ResourceType,
  change: Node | undefined,
  report: Report,
): Document | undefined {
  const values = valuesOf(resource);
  const name = stringOf(get(values, type.nameKey));
  const { place } = get(values, type.nameKey) ?? values;
  if (!name && !get(change, "change", "after_unknown", type.nameKey)) {
    report.error(place, "missing-key", `\`${addressOf(resource)}\` has no \`${type.nameKey}\``);
  }
  const body = attempt(report, () => bodyOf(values, type, report));
  const owner = `${place.file}: ${addressOf(resource)}`;
  const api = get(body, "access") ? "_security/cross_cluster/api_key" : type.api;
  return body && { ...request(`${api}/${name}`, { ...body, place }), owner, isExpanded: true };
}

/** Before the first apply there is nothing to tell the dialect by, except what the plan adds. */
function emptyPolicyLike(resources: readonly Node[], { place }: Node): Document[] {
  const api = resources.map(typeOf).find(Boolean)?.api;
  if (api === undefined) return [];
  return [request(api.startsWith(OPENSEARCH_API) ? `${OPENSEARCH_API}/roles` : "_security/user", mapNode({}, place))];
}
