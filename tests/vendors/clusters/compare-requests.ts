// Sends each request, as each user, to the server and through both gateways.

import { gatewayOf } from "./gateways.js";
import { answerOf, basic, isMissing, requestOf } from "./http.js";
import { contentsOf, refusalsIn } from "./outcomes.js";
import { USERS } from "./policies.js";

/** What the cluster checks only for some data, and the guard therefore always. docs/reference/gateway.md lists them. */
const FORESIGHT =
  /mapping\/(auto_)?put|auto_create|admin\/create|read\/scroll|admin\/refresh|admin\/aliases\]|write\/bulk|admin\/delete/;

export async function compareRequests(server, policy, requests, report) {
  let event;
  const audit = (latest) => {
    event = latest;
  };
  const gateways = {
    precheck: gatewayOf(server, "precheck", policy, audit),
    guard: gatewayOf(server, "guard", policy, audit),
  };

  for (const request of requests) {
    if (request.prepare) {
      await request.prepare(server.admin);
      policy.setCatalog(await server.admin("GET", "/_resolve/index/*?expand_wildcards=all"));
    }

    async function restoring(answer) {
      if (request.undo && event?.outcome !== "refused" && mayHaveChanged(answer)) {
        await request.undo(server.admin);
        await request.prepare(server.admin);
      }
      return answer;
    }
    async function through(mode, user) {
      const answer = await answerOf(await gateways[mode](requestOf("http://gateway.test", basic(user), request)));
      return { ...(await restoring(answer)), event, request };
    }

    for (const user of USERS) {
      event = undefined;
      const direct = await restoring(await server.as(user, request));
      const label = `${user}: ${request.method} ${request.path} ${JSON.stringify(request.body ?? "").slice(0, 200)}`;
      if (isMissing(direct)) {
        report.count("not compared, as the test distribution lacks the route");
        continue;
      }
      report.count("requests");
      comparePrecheck(direct, await through("precheck", user), label, report);
      compareGuard(direct, await through("guard", user), label, report);
    }
    await request.undo?.(server.admin);
  }
}

/** A write may be refused after it has made its index. */
function mayHaveChanged({ status, text }) {
  return (
    status < 300 ||
    (/fresh-1/.test(text) && !/admin\/(?!mapping)/.test(text)) ||
    /"failures"|mapping\/put|admin\/refresh/.test(text)
  );
}

/** The server finds some errors, such as a missing index, before it comes to a check that it would fail. */
function failsFirst({ status, json }) {
  return (status === 400 || status === 404) && /^(illegal_argument|index_not_found)_exception$/.test(json?.error?.type);
}

function comparePrecheck(direct, gated, label, report) {
  const isTurnedAway = gated.event.outcome === "refused";
  if (isTurnedAway && failsFirst(direct))
    return report.count("precheck: refused, where the server fails for another reason");
  if (direct.status !== gated.status)
    return report.fail(`precheck changes the status. ${label}`, direct.text, gated.text);
  if (!isTurnedAway)
    return report.count(`precheck: passed on, and the server ${direct.status === 403 ? "refuses" : "answers"}`);
  const isSame = direct.text === gated.text;
  report.count(`precheck: refused as the server does, ${isSame ? "word for word" : "in other words"}`);
}

function compareGuard(direct, gated, label, report) {
  if (gated.event.status === 400) return report.count("guard: refuses a malformed request");
  // When it narrows a search, OpenSearch takes an index that it has left out for one with document restrictions.
  if (direct.status === 500 && gated.status === 200 && /min_doc_count/.test(direct.text)) {
    return report.count("guard: answers from the granted indices, where the server fails with 500");
  }
  if (gated.status === 403 && direct.json?.shards?.length === 0) {
    return report.count("guard: refuses to list shards, where the server narrows the list to nothing");
  }
  const [byServer, byGuard] = [refusalsIn(direct), refusalsIn(gated)];
  const at = (list, item) => list[list.length === 1 ? 0 : item];
  const verdicts = new Set();
  for (let item = 0; item < Math.max(byServer.length, byGuard.length); item++) {
    const [serverError, guardError] = [at(byServer, item), at(byGuard, item)];
    if (serverError && !guardError)
      return report.fail(`the guard passes what the server refuses. ${label}`, direct.text, gated.text);
    if (serverError) verdicts.add("agrees");
    else if (guardError && failsFirst(direct)) verdicts.add("refuses, where the server fails for another reason");
    else if (guardError)
      verdicts.add(excuseFor(guardError.reason ?? gated.event.reason ?? "") ?? gated.request.exception);
    else {
      const [shown, gatedShown] = [at(contentsOf(direct), item), at(contentsOf(gated), item)];
      if (shown !== gatedShown && showsOtherIndices(gated))
        return report.count("guard: shows no index, where the server shows others");
      if (shown !== gatedShown && listsFewer(direct, gated))
        return report.count("guard: lists only the indices that the user may monitor, where the server lists more");
      if (shown !== gatedShown)
        return report.fail(`the guard's answer differs. ${label}`, shown, gatedShown, direct.text, gated.text);
      verdicts.add("agrees");
    }
  }
  if (verdicts.has(undefined))
    return report.fail(`the guard refuses what the server allows. ${label}`, direct.text, gated.text);
  const stricter = [...verdicts].find((verdict) => verdict !== "agrees");
  report.count(
    `guard: ${stricter ?? (byServer.some(Boolean) ? "refuses what the server refuses" : "gives the server's answer")}`,
  );
}

/** With `do_not_fail_on_forbidden_empty`, OpenSearch narrows some requests to an empty list, and reads that as all indices. */
function showsOtherIndices({ event, request }) {
  const isNarrowedToNothing = event.decisions.some(({ decision }) => decision.indices?.length === 0);
  const isMisread = /_settings|_alias|_stats|_field_caps|_cat.indices/.test(event.path) || request.exception;
  return event.user.backend_roles !== undefined && isNarrowedToNothing && isMisread;
}

function listsFewer(direct, { request, json }) {
  if (!request.mayListFewer || !Array.isArray(direct.json) || !Array.isArray(json)) return false;
  return json.every(({ index }) => direct.json.some((row) => row.index === index));
}

function excuseFor(reason) {
  if (/restrictions for this user/.test(reason)) return "refuses for a restriction that it cannot enforce";
  if (/alias has more permissions/.test(reason)) return "refuses an alias that would lend its rights";
  if (/^the gateway does not pass/.test(reason)) return "refuses what it does not understand";
  return FORESIGHT.test(reason) ? "refuses for an action that the server checks only for some data" : undefined;
}
