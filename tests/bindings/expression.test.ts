// The verdicts and names are those that `npm run test:clusters` sees the real servers give for the like.

import { describe, expect, test } from "vitest";
import { resolveDateMath } from "../../bindings/catalog/date-math.js";
import { POLICIES, policyOf, userOf } from "../gateway/support.js";

const action = "indices:data/read/search";
const LOGS = ["logs-1", "logs-2", "logs-old"];

/** The names, or false. */
function resolve(policy, user, expression, options = {}) {
  const { allowed, indices, error } = policy.decide({ user: userOf(user), action, expression, ...options });
  return error?.message ?? (allowed && indices);
}

describe("Elasticsearch", () => {
  test.each([
    ["reader", "*", {}, LOGS],
    ["reader", "_all", {}, LOGS],
    ["reader", "logs-*,-logs-old", {}, ["logs-1", "logs-2"]],
    ["reader", "pay*", {}, []],
    ["nobody", "none*", {}, false],
    ["reader", "logs-*,payroll", {}, false],
    ["reader", "payroll,logs-*,-payroll", {}, false],
    ["reader", "logs-1,payroll", { ignore_unavailable: true }, ["logs-1"]],
    ["reader", "logs-h*,logs-c*", {}, []],
    ["reader", "logs-h*,logs-c*", { expand_wildcards: ["open", "closed", "hidden"] }, ["logs-closed", "logs-hidden"]],
    ["owner", "ord*", {}, ["orders", "orders-1", "orders-2"]],
    ["owner", "vei*", {}, []],
  ])("%s: %s %j", (user, expression, options, expected) => {
    expect(resolve(POLICIES.elasticsearch, user, expression, options)).toEqual(expected);
  });
});

describe("OpenSearch", () => {
  const narrowing = policyOf("opensearch", { do_not_fail_on_forbidden: true });
  const toEmpty = policyOf("opensearch", { do_not_fail_on_forbidden: true, do_not_fail_on_forbidden_empty: true });

  test.each([
    ["reader", "logs-*", LOGS, LOGS, LOGS],
    ["reader", "nor*", ["logs-2"], ["logs-2"], ["logs-2"]],
    ["reader", "logs-1,payroll", false, ["logs-1"], ["logs-1"]],
    ["reader", "pay*", false, false, []],
    ["nobody", "none*", [], [], []],
    ["owner", "logs-*,-logs-missing", LOGS, LOGS, LOGS],
  ])("%s: %s", (user, expression, ...expected) => {
    const policies = [POLICIES.opensearch, narrowing, toEmpty];
    expect(policies.map((policy) => resolve(policy, user, expression))).toEqual(expected);
  });

  test("beside a missing name, the grants must match each term's own text", () => {
    expect(resolve(POLICIES.opensearch, "reader", "logs-*,-logs-missing")).toBe(false);
    expect(resolve(narrowing, "reader", "logs-*,-logs-missing")).toBe("`logs-missing` is not in the catalog");
  });
});

test.each([
  ["far:logs-1", {}, "not a local index name"],
  ["logs-1,,logs-2", {}, "not a local index name"],
  ["<logs-{now/d{YYYY}}>", {}, "unsupported date math"],
  [Array(101).fill("a*").join(), {}, "limit of 100 wildcards"],
  ["*", { expand_wildcards: "all" }, "`expand_wildcards` must be"],
  ["*", { ignore_unavailable: "false" }, "`ignore_unavailable` must be"],
])("%s %j has no answer", (expression, options, message) => {
  expect(resolve(POLICIES.elasticsearch, "owner", expression, options)).toContain(message);
});

test("a wildcard needs a catalog", () => {
  expect(resolve(policyOf("elasticsearch", {}, null), "owner", "logs-*")).toContain("`logs-*` needs a catalog");
});

test.each([
  ["<logs-{now/d}>", "logs-2024.03.31"],
  ["<logs-{now/M}>", "logs-2024.03.01"],
  ["<logs-{now-1M{yyyy.MM.dd}}>", "logs-2024.02.29"],
  ["<logs-{now/w}>", "logs-2024.03.25"],
  ["<logs-{now/d{yyyy.MM.dd|+12:00}}>", "logs-2024.04.01"],
  ["<logs\\{x\\}-{now/y{yy}}>", "logs{x}-24"],
])("%s is %s at noon on Sunday, 31 March 2024", (written, name) => {
  expect(resolveDateMath(written, Date.UTC(2024, 2, 31, 12))).toBe(name);
});
