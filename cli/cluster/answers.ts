// Reads a cluster's answers.

import { isObject } from "../../bindings/internal.js";
import { InputError } from "../exit.js";
import type { Answer } from "./connection.js";

export function lacksRoute({ status }: Answer): boolean {
  return status === 400 || status === 404 || status === 405 || status === 410;
}

/** The server's own words are not repeated: a proxy's error page may echo the request's headers. */
export function bodyOf({ status, text }: Answer, path: string, needs: string): Record<string, unknown> {
  const route = `\`${path.replace(/\?.*/, "")}\``;
  if (status === 403) throw new InputError(`${route} is forbidden (403)`, `the user needs ${needs}`);
  const body = parsed(text);
  const isEmptyList = status === 404 && isObject(body) && Object.keys(body).length === 0;
  if (status === 429) throw new InputError(`${route} stayed busy (429)`, "try again later");
  if (status !== 200 && !isEmptyList) throw new InputError(`${route} failed with the status ${status}`);
  if (!isObject(body)) throw new InputError(`${route} did not answer with a JSON object`);
  return body;
}

export function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
