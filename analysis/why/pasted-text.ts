// Finds the refusals in whatever was pasted: a response, a client's exception or lines of a log.

import { isObject } from "../../bindings/internal.js";
import { listIn } from "../../compiler/internal.js";
import { messagesIn, type RefusalMessage } from "./messages.js";

const MAX_DEPTH = 20;
const BULK_OPERATIONS = ["create", "index", "update", "delete"];
const HTML_ENTITIES: Readonly<Record<string, string>> = { "&#39;": "'", "&#x27;": "'", "&#91;": "[", "&#93;": "]" };

/** The item of a bulk or multi-get response that a text belongs to. */
interface Item {
  readonly index: string;
  readonly operation?: string;
}

interface Quote {
  readonly text: string;
  readonly item?: Item;
}

/** Messages that differ only in their indices are joined into one. */
export function refusalsIn(pasted: string): RefusalMessage[] {
  const json = jsonIn(pasted);
  const fromJson = json === undefined ? [] : messagesOf(quotesIn(json, undefined, 0));
  return joined([...fromJson, ...messagesOf([{ text: pasted }])]);
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
  } catch {
    return undefined;
  }
}

function quotesIn(value: unknown, item: Item | undefined, depth: number): Quote[] {
  if (typeof value === "string") return [{ text: value, item }];
  if (depth > MAX_DEPTH || typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, each]) => quotesIn(each, itemOf(key, each) ?? item, depth + 1));
}

function itemOf(key: string, value: unknown): Item | undefined {
  if (!isObject(value) || typeof value._index !== "string" || value.error === undefined) return undefined;
  return { index: value._index, operation: BULK_OPERATIONS.includes(key) ? key : undefined };
}

function messagesOf(quotes: readonly Quote[]): RefusalMessage[] {
  return quotes.flatMap(({ text, item }) =>
    messagesIn(unescaped(text)).map((message) => ({
      ...message,
      indices: message.indices ?? (item && [item.index]),
      bulkOperations: item?.operation === undefined ? undefined : [item.operation],
    })),
  );
}

/** A log may quote a message several times over, each time with more backslashes, and a terminal may wrap it. */
function unescaped(text: string): string {
  return text
    .replace(/\\+/g, "\\")
    .replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\\(["'/[\]])/g, "$1")
    .replace(/&#x?\d+;/g, (entity) => HTML_ENTITIES[entity] ?? entity)
    .replace(/\s+/g, " ");
}

function joined(messages: readonly RefusalMessage[]): RefusalMessage[] {
  const groups = new Map<string, RefusalMessage[]>();
  for (const message of messages) {
    const { server, username, apiKey, actions, runAs, remote } = message;
    const key = JSON.stringify([server, username, apiKey, actions, runAs, remote]);
    listIn(groups, key).push(message);
  }
  return [...groups.values()].map((group) => ({
    ...group[0],
    roles: unionOf(group.map(({ roles }) => roles)),
    backendRoles: unionOf(group.map(({ backendRoles }) => backendRoles)),
    indices: unionOf(group.map(({ indices }) => indices)),
    bulkOperations: unionOf(group.map(({ bulkOperations }) => bulkOperations)),
    resolvedIndices: unionOf(group.map(({ resolvedIndices }) => resolvedIndices)),
  }));
}

function unionOf(lists: readonly (readonly string[] | undefined)[]): string[] | undefined {
  return lists.every((list) => list === undefined) ? undefined : [...new Set(lists.flatMap((list) => list ?? []))];
}
