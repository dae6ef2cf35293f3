// The reverse lookup of `ip-hostname-lookup`, against resolvers that are tables.

import { createHostLookup } from "rolecast";
import { afterEach, expect, test, vi } from "vitest";
import { policyOf, SG7 } from "../compiler/dialects/search-guard/policies.js";

const policyIn = (mode) =>
  policyOf(SG7, { dynamic: { hosts_resolver_mode: mode }, roles_mapping: { ops: { hosts: ["*.ops.test"] } } });
const policy = policyIn("ip-hostname-lookup");
const from = (ip) => ({ username: "ann", ip });

function resolverOf(names, addresses) {
  const find = (table) => vi.fn(async (key) => table[key] ?? Promise.reject(new Error("not found")));
  return { reverse: find(names), forward: find(addresses) };
}
const honest = () => resolverOf({ "192.0.2.1": ["a.ops.test."] }, { "a.ops.test.": ["192.0.2.9", "192.0.2.1"] });

afterEach(() => vi.useRealTimers());

test("a name that leads back to the address gives the role", async () => {
  const user = await createHostLookup(honest())(policy, from("192.0.2.1"));
  expect([user.hostname, policy.subject(user).roles]).toEqual(["a.ops.test", ["ops"]]);
});

test.each([
  ["has no name", resolverOf({}, {})],
  ["has a name that leads nowhere", resolverOf({ "192.0.2.1": ["a.ops.test"] }, {})],
  ["has a name that leads elsewhere", resolverOf({ "192.0.2.1": ["a.ops.test"] }, { "a.ops.test": ["192.0.2.10"] })],
  ["meets a resolver that throws", { reverse: () => JSON.parse(""), forward: async () => [] }],
])("an address that %s matches no name, not even one that the user came with", async (_, resolver) => {
  const user = await createHostLookup(resolver)(policy, { ...from("192.0.2.1"), hostname: "a.ops.test" });
  expect([user.hostname, policy.decide({ user })]).toEqual([undefined, { roles: [] }]);
});

test("a later name counts when the first is not confirmed, but only a few are tried", async () => {
  const names = Array.from({ length: 100 }, (_, at) => `h${at}.ops.test`);
  const resolver = resolverOf({ "192.0.2.1": names, "192.0.2.2": names }, { "h1.ops.test": ["192.0.2.1"] });
  const lookUp = createHostLookup(resolver);
  expect((await lookUp(policy, from("192.0.2.1"))).hostname).toBe("h1.ops.test");
  resolver.forward.mockClear();
  await lookUp(policy, from("192.0.2.2"));
  expect(resolver.forward).toHaveBeenCalledTimes(4);
});

test.each([
  ["2001:db8::1", "2001:0DB8:0:0:0:0:0:1"],
  ["::ffff:192.0.2.1", "192.0.2.1"],
])("%s is confirmed by %s", async (ip, spelling) => {
  const resolver = { reverse: async () => ["a.ops.test"], forward: async () => [spelling] };
  expect((await createHostLookup(resolver)(policy, from(ip))).hostname).toBe("a.ops.test");
});

test("what is no address never reaches the resolver", async () => {
  const resolver = honest();
  expect((await createHostLookup(resolver)(policy, from("a.ops.test"))).hostname).toBeUndefined();
  expect(resolver.reverse).not.toHaveBeenCalled();
});

test.each(["ip-only", "ip-hostname"])("nothing is looked up under %s", async (mode) => {
  const resolver = honest();
  expect(await createHostLookup(resolver)(policyIn(mode), from("192.0.2.1"))).toEqual(from("192.0.2.1"));
  expect(resolver.reverse).not.toHaveBeenCalled();
});

test("a resolver that never answers is given up on", async () => {
  vi.useFakeTimers();
  const silent = { ...honest(), forward: () => new Promise(() => {}) };
  const pending = createHostLookup(silent, { timeoutMs: 50 })(policy, from("192.0.2.1"));
  await vi.advanceTimersByTimeAsync(50);
  expect((await pending).hostname).toBeUndefined();
});

test("an answer is remembered until it is old, and leaves no timer", async () => {
  vi.useFakeTimers();
  const resolver = honest();
  const lookUp = createHostLookup(resolver, { cacheMs: 1000 });
  const counts = [];
  for (const wait of [0, 999, 1]) {
    await vi.advanceTimersByTimeAsync(wait);
    await lookUp(policy, from("192.0.2.1"));
    counts.push(resolver.reverse.mock.calls.length);
  }
  await vi.advanceTimersByTimeAsync(0);
  expect([counts, vi.getTimerCount()]).toEqual([[1, 1, 2], 0]);
});

test("a full cache forgets its oldest address", async () => {
  const resolver = honest();
  const lookUp = createHostLookup(resolver, { cacheSize: 2 });
  for (const last of [1, 2, 3, 3, 2, 1]) await lookUp(policy, from(`192.0.2.${last}`));
  expect(resolver.reverse.mock.calls.map(([ip]) => ip.at(-1))).toEqual(["1", "2", "3", "1"]);
});
