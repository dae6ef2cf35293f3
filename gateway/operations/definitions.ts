// Checks what a request would store: settings, mappings, aliases and templates. Some of it acts on later requests,
// and would then reach other indices with the gateway's rights.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { unsupported } from "../refusals/refusal.js";
import { type Call, demandPipeline } from "../request/call.js";
import { objectAt } from "../request/json.js";
import { checkQuery } from "./search-body.js";

const PIPELINE_SETTING = /(^|\.)(default|final)_pipeline$/;
const REACHING_FIELD_TYPES: readonly Json[] = ["lookup", "percolator"];

export function checkDefinition(value: Json, call: Call): void {
  if (Array.isArray(value)) for (const item of value) checkDefinition(item, call);
  if (!isObject(value)) return;
  for (const [key, inner] of Object.entries(value)) {
    // A null removes the setting.
    if (PIPELINE_SETTING.test(key) && inner !== null) demandPipeline(call, inner, key);
    if (key === "type" && REACHING_FIELD_TYPES.includes(inner)) unsupported(`a field of type [${inner}]`);
    if (key === "aliases" && isObject(inner)) for (const alias of Object.values(inner)) checkAlias(alias);
    checkDefinition(inner, call);
  }
}

export function checkAlias(alias: Json): void {
  if (isObject(alias)) checkFilter(alias.filter);
}

export function checkFilter(query: Json | undefined): void {
  if (query !== undefined && query !== null) checkQuery(query);
}

export function aliasesIn(definition: JsonObject): string[] {
  return Object.keys(objectAt(definition.aliases ?? {}, "[aliases]"));
}
