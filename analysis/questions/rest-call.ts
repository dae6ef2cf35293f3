// Reads a REST call as people write it: `GET /logs/_search`, without the first slash, or with a whole URL.

import type { Dialect } from "../../bindings/index.js";
import { checksFor, type RestChecks } from "../../gateway/internal.js";
import { KEY_SYNTAX, type OptionSyntax } from "../warnings/types.js";
import { badQuestion } from "./context.js";
import { splitRemote } from "./remote.js";

const REQUEST_LINE = /^(GET|HEAD|POST|PUT|DELETE|PATCH)[ \t]+(\S+)(?:[ \t]+HTTP\/[\d.]+)?(?:\s+(\S.*))?$/is;
const ORIGIN = /^https?:\/\/[^/?]*/i;

/** These calls need an id in their body, but its value does not change what is checked. */
const ANY_ID: Readonly<Record<string, string>> = {
  "/_search/scroll": '{"scroll_id":"x"}',
  "/_pit": '{"id":"x"}',
};

/** One typical item for a batch whose path names the index. */
const TYPICAL_ITEMS: Readonly<Record<string, string>> = {
  _bulk: '{"index":{}}\n{}\n',
  _mget: '{"ids":["1"]}',
  _msearch: "{}\n{}\n",
};

const BATCH_ON_AN_INDEX = /^\/[^/]+\/(_bulk|_mget|_msearch)$/;
const INDICES_IN_BODY = /^\w+ \/(?:_bulk|_mget|_msearch|_reindex)$|^POST \/_aliases$/;

export interface RestCall extends RestChecks {
  /** The cluster that the path's indices are in. The checks have their names without it. */
  readonly remote?: string;
  /** The call had no body, so it was given one typical item. */
  readonly hasAssumedItem: boolean;
}

/** A body may also follow the request line in `text`, as in Kibana's console. Throws a `RolecastError`. */
export function readRestCall(
  text: string,
  givenBody: string | undefined,
  dialect: Dialect,
  syntax: OptionSyntax = KEY_SYNTAX,
): RestCall {
  const [, verb, url, pastedBody] = REQUEST_LINE.exec(text.trim()) ?? [];
  if (verb === undefined) badQuestion(`\`${text}\` is not a method and a path, such as \`GET /logs-1/_search\``);
  if (pastedBody !== undefined && givenBody !== undefined) badQuestion("the REST call has two bodies");
  const method = verb.toUpperCase();
  const { target, remote } = withoutRemote(url.replace(ORIGIN, "").replace(/^\/?/, "/"));
  const path = target.split("?")[0].replace(/(.)\/$/, "$1");

  const body = givenBody ?? pastedBody;
  const hasBody = body !== undefined || /[?&]source=/.test(target);
  if (!hasBody && INDICES_IN_BODY.test(`${method} ${path}`)) {
    badQuestion(`\`${method} ${path}\` names its indices in the body: add \`${syntax("body", "TEXT")}\``);
  }
  const [, batch] = hasBody ? [] : (BATCH_ON_AN_INDEX.exec(path) ?? []);
  const assumed = hasBody ? undefined : (TYPICAL_ITEMS[batch] ?? ANY_ID[path]);
  return { ...checksFor(method, target, body ?? assumed, dialect), remote, hasAssumedItem: batch !== undefined };
}

function withoutRemote(target: string): { target: string; remote?: string } {
  const [, expression, rest] = /^\/([^_/?][^/?]*)(.*)$/s.exec(target) ?? [];
  // Date math is percent-encoded, and may have a colon of its own.
  if (expression === undefined || /%3C/i.test(expression)) return { target };
  const { remote, names } = splitRemote(expression.replace(/%3A/gi, ":").split(/,|%2C/i));
  return remote === undefined ? { target } : { target: `/${names.join(",")}${rest}`, remote };
}
