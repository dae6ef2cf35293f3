// A user with field restrictions must not add a field that shows a hidden one. The guard would hide it too, but only
// once it has read the new mapping.

import type { Json } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { SEARCH } from "../operations/checks.js";
import type { Grant } from "../operations/operation.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { parseObject, words } from "../request/json.js";

const KEYS_THAT_COPY = words("copy_to derived runtime script");

export function judgeNewMappings({ route, body }: Call, { names }: Grant, { subject }: Context): void {
  if (route.api !== "indices.put_mapping") return;
  const key = keyThatCopies(parseObject(body));
  if (key === undefined) return;
  for (const name of names) {
    const { access = {} } = subject.decide({ action: SEARCH, indices: [name] });
    if (Object.values(access).some((each) => each.restricts_fields)) {
      unsupported(`a mapping with [${key}] for ${quoted(name)}, which has field restrictions for this user`);
    }
  }
}

function keyThatCopies(value: Json): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, inner] of Object.entries(value)) {
    if (KEYS_THAT_COPY.has(key)) return key;
    const found = key === "type" && inner === "alias" ? "alias" : keyThatCopies(inner);
    if (found !== undefined) return found;
  }
  return undefined;
}
