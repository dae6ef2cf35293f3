// Terraform's source and state files. Only Terraform can evaluate them, so one that declares policy is refused.

import { mentionsPolicyPath, SECURITY_API_SIGN } from "../../sources/requests.js";
import type { Source } from "../../sources/source.js";
import type { Adapter, Context, UnreadPart } from "../adapter.js";
import { RESOURCE_TYPE_SIGN, resourceTypeOf } from "./resources.js";

const TYPE = `(${RESOURCE_TYPE_SIGN.source})`;
const IN_SOURCE = new RegExp(`^[ \\t]*resource[ \\t]+"?${TYPE}`, "gm");
/** A key in `.tf.json`, and a value in a state file. A data source has the same form, so it is refused too. */
const IN_JSON = new RegExp(`"${TYPE}"`, "g");
/** Policy in a resource of another provider, such as `kubernetes_manifest`. */
const IN_OTHER_RESOURCE = /\bOpensearch(?:Role|UserRoleBinding)\b|\bsecurityRole(?:s|Mappings)\b/;
/** Strings come first, so that `"logs/*"` does not open a comment. */
const STRING_OR_COMMENT = /"[^"\n]*"|#.*|\/\/.*|^[ \t]*\/\*[\s\S]*?(?:\*\/|(?![\s\S]))/gm;

export const terraformSource: Adapter = {
  name: "Terraform source",
  sign: new RegExp(`resource[ \\t]+"?${TYPE}|"${TYPE}"\\s*:`),
  acceptsFile: (name) => /\.(?:(?:tf|tofu)(?:\.json)?|tfstate)$/i.test(name),
  readFile: refuseResources,
};

function refuseResources(source: Source, { report }: Context): UnreadPart[] {
  const isJson = source.text.trimStart().startsWith("{");
  const text = isJson ? source.text : source.text.replace(STRING_OR_COMMENT, blankComment);
  const declared = [...text.matchAll(isJson ? IN_JSON : IN_SOURCE)].find(([, type]) => resourceTypeOf(type));
  const found = declared ?? (isJson ? null : (IN_OTHER_RESOURCE.exec(text) ?? policyPathIn(text)));
  if (!found) return [];

  const what = declared ? `declares \`${declared[1]}\`` : "seems to hold roles or role mappings";
  const message = `rolecast does not evaluate Terraform's own files, and this one ${what}`;
  const help =
    "run `terraform plan -out plan && terraform show -json plan > plan.json`, and give `plan.json` as the policy";
  const place = source.placeAt(found.index + found[0].search(/\S/));
  report.entry("this file", () => report.error(place, "terraform-source", message, help));
  return [{ part: "resources", reason: "only Terraform can evaluate them", text: source.text }];
}

/** As in a `restapi_object`, or a provisioner that calls curl. */
function policyPathIn(text: string): RegExpExecArray | null {
  return mentionsPolicyPath(text) ? SECURITY_API_SIGN.exec(text) : null;
}

function blankComment(text: string): string {
  return text.startsWith('"') ? text : text.replace(/[^\n]/g, " ");
}
