// Sends ordinary requests both through the guard and to the server's own document and field security, as the same user.

import { Random } from "../../reference/generators/random.js";
import { basic, PASSWORD } from "../http.js";
import { createData, MARKER } from "./data.js";
import { answerOf, guardedServer } from "./guarded.js";
import { fetchRequest, Requests } from "./requests.js";
import { rolesOf, USERS } from "./roles.js";

export async function compareWithServer(server, library, { seed, requestCount }, report) {
  await createData(server, true);
  await putUsers(server);
  const guarded = await guardedServer(server, library);
  const random = new Random(seed);
  for (let sent = 0; sent < requestCount; sent++) {
    const user = random.pick(["documents", "fields", "both"]);
    const request = new Requests(random, server.dialect, user, true).read();
    const own = await answerOf(
      await fetch(fetchRequest(server.origin, { authorization: basic(`lk_${user}`) }, request)),
    );
    const ours = await guarded.send(user, request);
    for (const [theirs, mine] of pairsOf(own, ours)) {
      const outcome = outcomeOf(request, theirs, mine);
      if (outcome) report.count(`compared with the server's own security: ${outcome}`);
      else
        report.fail(`${user}: the guard and the server differ`, JSON.stringify(request), ...difference(theirs, mine));
    }
  }
}

/** Each search of a multi-search is compared alone. */
function pairsOf(own, ours) {
  const itemsOf = ({ text }) => JSON.parse(text).responses.map((item) => ({ ...item, text: JSON.stringify(item) }));
  if (![own, ours].every(({ text }) => text.includes('"responses":'))) return [[own, ours]];
  return itemsOf(own).map((item, at) => [item, itemsOf(ours)[at]]);
}

/** Undefined for a difference that docs/reference/gateway-restrictions.md does not describe. */
function outcomeOf(request, own, ours) {
  if (MARKER.test(ours.text)) return undefined;
  if (own.status === ours.status && contentOf(own) === contentOf(ours)) {
    return own.status === 200 ? "the same results" : "the same error";
  }
  if (ours.status === 403 && /only some of the indices hide|is masked/.test(ours.text)) {
    return "the guard refuses a field that is masked, or hidden in only some indices";
  }
  if (ours.status === 400 && ours.text.includes("_hidden_.")) return "a hidden field fails like a missing one";
  // OpenSearch 3.4 returns no buckets from `terms` if a `min` or `max` below it is on a field that is not mapped.
  if (/"terms":.*"(min|max)":\{"field":"salary"/.test(request.body) && ours.text.includes('"buckets":[]')) {
    return "a hidden field empties an aggregation like a missing one";
  }
  // OpenSearch adds its filter to the scores, which can change the hit that stands for a collapsed group.
  const [theirs, mine] = [own, ours].map(({ text }) => text.match(/"_id":/g)?.length);
  if (request.body?.includes('"collapse"') && own.status === ours.status && theirs === mine) {
    return "other scores choose another hit of a collapsed group";
  }
  const withoutMarks = (answer) => contentOf(answer).replace(/<\/?em>/g, "");
  if (request.body?.includes('"require_field_match":false') && withoutMarks(own) === withoutMarks(ours)) {
    return "the words of a query on a hidden field are not highlighted in other fields";
  }
  const hasFailed = own.status === 400 || own.status === 500 || own.text.includes('"failures":');
  return hasFailed ? "only the server fails, on a field that the guard has left out" : undefined;
}

function contentOf({ status, text }) {
  return status === 200 && text !== "" ? `${JSON.stringify(normalized(JSON.parse(text)))}` : `${status}`;
}

// OpenSearch adds its filter to the scores. The servers also list hidden fields in `_ignored`, an alias of a hidden
// field, a hidden runtime field, and a nested field whose contents are all hidden.
const IGNORED = /^(took|_shards|status|_score|max_score|_ignored|nickname|private)$/;
// OpenSearch also highlights masked values, and the terms of the role's own query.
const IGNORED_WITHIN = ["runtime.secret_runtime", "highlight.ssn", "highlight.team"];
const MASKED = /^[\da-f]{64}$/;
const LARGEST_LONG = 2 ** 63;

function normalized(value, key = "") {
  if (Array.isArray(value)) {
    const items = value.map((item) => normalized(item)).filter((item) => item !== undefined);
    const isByScore = key === "hits" && !value[0]?.sort;
    return isByScore ? items.map((hit) => JSON.stringify(hit)).sort() : items;
  }
  if (typeof value === "string") return MASKED.test(value) ? "***" : value;
  // A missing number sorts as the largest or smallest long, and the guard sorts a hidden field as a keyword.
  if (typeof value === "number") return Math.abs(value) === LARGEST_LONG ? null : value;
  if (typeof value !== "object" || value === null) return value;
  // A query on a hidden nested field has no inner hits, where the servers give an empty list.
  if (/^n\d+$/.test(key) && value.hits.hits.length === 0) return undefined;
  const entries = Object.keys(value)
    .sort()
    .filter((name) => !IGNORED.test(name) && !IGNORED_WITHIN.includes(`${key}.${name}`))
    .map((name) => [name, normalized(value[name], name)])
    .filter(([, inner]) => inner !== undefined && inner?.length !== 0);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function difference(own, ours) {
  const [first, second] = [own, ours].map((answer) => (answer.status === 200 ? contentOf(answer) : answer.text));
  const at = Math.max(0, [...first].findIndex((letter, position) => letter !== second[position]) - 60);
  return [`server ${own.status}: ${first.slice(at)}`, `guard ${ours.status}: ${second.slice(at)}`];
}

async function putUsers({ dialect, admin }) {
  const roles = rolesOf(dialect);
  for (const name of USERS.map((user) => `lk_${user}`)) {
    if (dialect === "elasticsearch") {
      await admin("PUT", `/_security/role/${name}`, roles[name]);
      await admin("PUT", `/_security/user/${name}`, { password: PASSWORD, roles: [name] });
    } else {
      const api = "/_plugins/_security/api";
      await admin("PUT", `${api}/roles/${name}`, roles[name]);
      await admin("PUT", `${api}/internalusers/${name}`, { password: PASSWORD, opendistro_security_roles: [name] });
    }
  }
}
