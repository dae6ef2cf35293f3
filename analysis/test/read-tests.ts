// Reads tests files: `users` by name, and `tests`, each with a `name`, a `request` and what to `expect`.

import type { DecisionRequest, User } from "../../bindings/index.js";
import { PolicyError, type PolicyFiles } from "../../compiler/index.js";
import {
  expectKeys,
  expectList,
  expectMap,
  get,
  type Node,
  type Place,
  parseFile,
  Report,
  required,
  startOf,
} from "../../compiler/internal.js";
import { type Expectation, readExpectation } from "./expectation.js";
import { readRequest, readUser } from "./read-request.js";
import { text } from "./readers.js";

export interface TestCase {
  readonly name: string;
  readonly place: Place;
  readonly request: DecisionRequest;
  readonly expected: Expectation;
}

/** Throws a `PolicyError` with every fault. `knownUsers` may be named without being described. */
export function readTests(files: PolicyFiles, knownUsers: ReadonlyMap<string, User>): TestCase[] {
  const report = new Report();
  const tests = Object.entries(files).flatMap(([file, content]) => readFile(file, content, knownUsers, report));
  if (report.hasErrors) throw new PolicyError(report.diagnostics);
  return tests;
}

function readFile(
  file: string,
  content: string | Uint8Array,
  knownUsers: ReadonlyMap<string, User>,
  report: Report,
): TestCase[] {
  const tests = parseFile(file, content, report).flatMap(({ root }) => readDocument(root, knownUsers, report));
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

function readDocument(root: Node, knownUsers: ReadonlyMap<string, User>, report: Report): TestCase[] {
  const document = expectMap(root, "a tests file, which lists its tests under `tests`,", report);
  if (!document) return [];
  expectKeys(document, ["users", "tests"], "a tests file", report);

  const users = new Map<string, unknown>(knownUsers);
  for (const { key, value } of expectMap(get(document, "users"), "`users`", report)?.entries ?? []) {
    const user = readUser(value, `user \`${key}\``, report) as User | undefined;
    users.set(key, { username: key, ...user });
  }
  const items = expectList(get(document, "tests"), "`tests`", report)?.items ?? [];
  return items.flatMap((item) => readTest(item, users, report) ?? []);
}

function readTest(node: Node, users: ReadonlyMap<string, unknown>, report: Report): TestCase | undefined {
  const test = expectMap(node, "a test", report);
  if (!test) return undefined;
  expectKeys(test, ["name", "request", "expect"], "a test", report);
  const nameNode = required(test, "name", "the test", report);
  const requestNode = required(test, "request", "the test", report);
  const expectNode = required(test, "expect", "the test", report, "add, for example, `expect: {allowed: true}`");
  const name = nameNode && (text(nameNode, "`name`", report) as string | undefined);
  const request = requestNode && readRequest(requestNode, users, report);
  const expected = expectNode && (readExpectation(expectNode, "`expect`", report) as Expectation | undefined);
  return name !== undefined && request && expected ? { name, place: test.place, request, expected } : undefined;
}
