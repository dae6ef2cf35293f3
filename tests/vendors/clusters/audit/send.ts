// Sends a scenario's requests, and returns what each got and what the server logged.

import { readFileSync, statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { answerOf, basic, requestOf } from "../http.js";
import type { Setup, TrafficRequest } from "./scenario.js";
import { stage, unstage } from "./stage.js";

export interface Outcome {
  /** Null if it was not sent, because its scroll never began. */
  readonly status: number | null;
  /** The request, or one of its items, got a 403. */
  readonly isRefused: boolean;
  /** The hits and documents that it returned, or the indices that it listed. */
  readonly seen: string;
}

export interface Run {
  readonly outcomes: Map<string, Outcome>;
  readonly log: string;
  readonly catalog: unknown;
}

export async function runTraffic(
  server,
  setup: Setup,
  policy: Record<string, string>,
  requests: readonly TrafficRequest[],
): Promise<Run> {
  const start = statSync(server.auditLog).size;
  const apiKeys = await stage(server, setup, policy);
  const outcomes = new Map<string, Outcome>();
  const scrolls = new Map<string, string | undefined>();
  for (const request of requests) outcomes.set(request.id, await send(server, request, apiKeys, scrolls));
  const catalog = await server.admin("GET", "/_resolve/index/*?expand_wildcards=all");
  await unstage(server, setup, policy);

  // OpenSearch writes its log from a queue.
  await setTimeout(1000);
  const lines = readFileSync(server.auditLog).subarray(start).toString().split("\n");
  const isByUser = (line: string): boolean =>
    Object.keys(setup.users).some((user) => line.includes(`name":"${user}"`) || line.includes(`user":"${user}"`));
  return { outcomes, log: `${lines.filter(isByUser).join("\n")}\n`, catalog };
}

async function send(
  server,
  request: TrafficRequest,
  apiKeys: Map<string, string>,
  scrolls: Map<string, string | undefined>,
): Promise<Outcome> {
  const { id, user, method, path, api_key, run_as } = request;
  const text = JSON.stringify(request.body);
  if (text?.includes("SCROLL_ID") && scrolls.get(user) === undefined)
    return { status: null, isRefused: false, seen: "" };
  const body = text && JSON.parse(text.replace("SCROLL_ID", scrolls.get(user) ?? ""));

  const outgoing = requestOf(server.origin, apiKeys.get(api_key ?? "") ?? basic(user), { method, path, body });
  outgoing.headers.set("x-opaque-id", id);
  if (run_as)
    outgoing.headers.set(
      server.dialect === "elasticsearch" ? "es-security-runas-user" : "opendistro_security_impersonate_as",
      run_as,
    );
  const answer = await answerOf(await fetch(outgoing));
  if (path.includes("scroll=")) scrolls.set(user, answer.json?._scroll_id);
  return {
    status: answer.status,
    isRefused: /security_exception/.test(answer.text) && answer.status < 404 && answer.status !== 400,
    seen: seenIn(path, answer),
  };
}

function seenIn(path: string, { status, text, json }): string {
  if (status !== 200) return "";
  if (json === undefined) return `${text.trim().split("\n").length} lines`;
  if (/_(mapping|settings)$/.test(path) && !path.startsWith("/_cluster")) return Object.keys(json).sort().join();
  return (json.responses ?? json.docs ?? [json])
    .map(({ hits, count, found, _source, indices }) => {
      const fields = new Set(
        [_source, ...(hits?.hits ?? []).map((hit) => hit._source)].flatMap((source) => Object.keys(source ?? {})),
      );
      return JSON.stringify([
        hits?.total?.value,
        count,
        found,
        [...fields].sort(),
        Array.isArray(indices) ? indices : undefined,
      ]);
    })
    .join();
}
