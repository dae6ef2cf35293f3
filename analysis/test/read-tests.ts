// Reads tests files: `users` by name, and `tests`. A test has a `name`, and either a `request` with what to `expect`, or
// a `never` rule.

import { internalUser, type Policy, type User } from "../../bindings/index.js";
import { textOf } from "../../bindings/internal.js";
import type { PolicyFiles } from "../../compiler/index.js";
import {
  expectKeys,
  expectList,
  expectMap,
  get,
  type Model,
  type Node,
  type Place,
  parseFile,
  type Report,
  required,
  startOf,
} from "../../compiler/internal.js";
import type { CheckRequest } from "../questions/types.js";
import { type Expectation, readExpectation } from "./expectation.js";
import { Names } from "./names.js";
import { readNeverRule } from "./never/read-rule.js";
import type { NeverRule } from "./never/types.js";
import { readRequest, readUser } from "./read-request.js";
import { text } from "./readers.js";

interface Named {
  readonly name: string;
  readonly place: Place;
}

export interface RequestTest extends Named {
  readonly request: CheckRequest;
  readonly expected: Expectation;
}

export interface NeverTest extends Named {
  readonly never: NeverRule;
}

export type TestCase = RequestTest | NeverTest;

interface Context {
  readonly model: Model;
  readonly names: Names;
  /** Those that a request may give by name. */
  readonly users: ReadonlyMap<string, User>;
  readonly report: Report;
}

/** The tests are incomplete if `report` has errors afterwards. */
export function readTests(files: PolicyFiles, model: Model, policy: Policy, report: Report): TestCase[] {
  const { roles, login } = textOf(policy);
  const users = new Map(
    login.internalUsers.map(({ name }) => [name, internalUser(policy, name) ?? { username: name }]),
  );
  const context = { model, names: new Names(roles, report), users, report };
  const tests = Object.entries(files).flatMap(([file, content]) => readFile(file, content, context));
  if (Object.keys(files).length === 0) report.error(startOf("(no files)"), "no-tests", "no tests file was given");
  return tests;
}

function readFile(file: string, content: string | Uint8Array, context: Context): TestCase[] {
  const { report } = context;
  const tests = parseFile(file, content, report).flatMap(({ root }) => readDocument(root, context));
  if (tests.length === 0 && !report.hasErrors) {
    report.error(startOf(file), "no-tests", "the file has no tests", "list them under `tests`");
  }
  const names = new Set<string>();
  for (const { name, place } of tests) {
    if (names.has(name)) report.error(place, "duplicate-test", `another test is named \`${name}\``, "rename one");
    names.add(name);
  }
  return tests;
}

function readDocument(root: Node, context: Context): TestCase[] {
  const { names, report } = context;
  const document = expectMap(root, "a tests file, which lists its tests under `tests`,", report);
  if (!document) return [];
  expectKeys(document, ["users", "tests"], "a tests file", report);

  const users = new Map(context.users);
  for (const { key, value } of expectMap(get(document, "users"), "`users`", report)?.entries ?? []) {
    users.set(key, { username: key, ...readUser(value, `user \`${key}\``, names, report) });
  }
  const items = expectList(get(document, "tests"), "`tests`", report)?.items ?? [];
  return items.flatMap((item) => readTest(item, { ...context, users }) ?? []);
}

function readTest(node: Node, { model, names, users, report }: Context): TestCase | undefined {
  const test = expectMap(node, "a test", report);
  if (!test) return undefined;
  const { place } = test;
  const nameNode = required(test, "name", "the test", report);
  const name = nameNode && (text(nameNode, "`name`", report) as string | undefined);

  const neverNode = get(test, "never");
  if (neverNode) {
    expectKeys(test, ["name", "never"], "a test with `never`", report);
    const never = readNeverRule(neverNode, model, names, report);
    return name !== undefined && never ? { name, place, never } : undefined;
  }

  expectKeys(test, ["name", "request", "expect", "never"], "a test", report);
  const requestNode = required(test, "request", "the test", report);
  const expectNode = required(test, "expect", "the test", report, "add, for example, `expect: {allowed: true}`");
  const request = requestNode && readRequest(requestNode, users, names, report);
  const expected = expectNode && (readExpectation(expectNode, "`expect`", report) as Expectation | undefined);
  return name !== undefined && request && expected ? { name, place, request, expected } : undefined;
}
