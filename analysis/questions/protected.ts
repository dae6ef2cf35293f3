// OpenSearch and Search Guard authorise reads of their security and system indices, and then return no documents.

import { type Model, matches } from "../../compiler/internal.js";

export function showsNoDocuments({ switches }: Model, action: string, index: string | undefined): boolean {
  if (!switches.hidesProtected || index === undefined || !action.startsWith("indices:data/read/")) return false;
  return matches(switches.protectedNames, index);
}
