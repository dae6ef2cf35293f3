// Requests that go on with a scroll, or open and close a point in time.

import { malformed } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { allowKeys, listAt, parseObject, stringAt, words } from "../request/json.js";
import { demandNoBody, isElasticsearch, onCluster, scopeOf } from "./checks.js";
import type { Operation } from "./operation.js";

const SCROLL_KEYS = words("scroll scroll_id");

export function scroll(call: Call): Operation {
  const { ids, keepAlive } = readScroll(call);
  if (ids.length !== 1) malformed("a scroll needs one [scroll_id]");
  return {
    checks: [onCluster(call.route.action)],
    uses: { kind: "scroll", ids },
    issues: { kind: "scroll", key: "_scroll_id" },
    parts: () => ({}),
    write: (grant) => JSON.stringify({ scroll_id: grant.ids?.[0], scroll: keepAlive }),
  };
}

export function clearScroll(call: Call): Operation {
  return {
    checks: [onCluster(call.route.action)],
    uses: { kind: "scroll", ids: readScroll(call).ids },
    parts: () => ({}),
    write: ({ ids }) => JSON.stringify({ scroll_id: ids }),
  };
}

/** Restrictions are applied to each search of it. */
export function openPointInTime(call: Call): Operation {
  demandNoBody(call);
  return {
    checks: [],
    scope: { ...scopeOf(call), isMetadataOnly: true },
    issues: { kind: "point in time", key: isElasticsearch(call) ? "id" : "pit_id" },
  };
}

export function closePointInTime(call: Call): Operation {
  return {
    checks: [onCluster(call.route.action)],
    uses: { kind: "point in time", ids: [stringAt(parseObject(call.body).id, "[id]")] },
    write: ({ ids }) => JSON.stringify({ id: ids?.[0] }),
  };
}

export function deletePointsInTime(call: Call): Operation {
  const { action } = call.route;
  const ids = listAt(parseObject(call.body).pit_id).map((id) => stringAt(id, "[pit_id]"));
  return {
    checks: [],
    uses: {
      kind: "point in time",
      ids,
      scope: (expression) => ({ question: { action, expression }, isMetadataOnly: true }),
    },
    write: (grant) => JSON.stringify({ pit_id: grant.ids }),
  };
}

/** As on the servers, the body's ids win over the URL's. */
function readScroll({ body: text, parts, parameters }: Call): { ids: string[]; keepAlive?: string } {
  const body = parseObject(text);
  allowKeys(body, SCROLL_KEYS, "a scroll");
  const written = body.scroll_id ?? (parts.scroll_id ?? parameters.get("scroll_id"))?.split(",");
  return {
    ids: listAt(written).map((id) => stringAt(id, "[scroll_id]")),
    keepAlive: body.scroll === undefined ? undefined : stringAt(body.scroll, "[scroll]"),
  };
}
