// Policies at and past the compiler's limits, and policies that grow in one direction each.

import type { PolicyFiles } from "rolecast/compiler";
import { workload } from "../workload.js";

export interface LimitCase {
  readonly files: () => PolicyFiles;
  /** A part of the message that must refuse it. Without one it must compile. */
  readonly refusal?: string;
}

const EXPLODING = "/(a|b)*a(a|b){30}/";

const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));
const entry = (names: string[], more: object = {}): object => ({ indices: [{ names, privileges: ["read"], ...more }] });
const byNumber = (bodies: readonly object[]): string =>
  JSON.stringify(Object.fromEntries(bodies.map((body, i) => [`r${i}`, body])));
const roles = (bodies: readonly object[]): PolicyFiles => ({ "roles.json": byNumber(bodies) });
const reading = (...names: string[]): PolicyFiles => roles([entry(names)]);
const showing = (grant: string[], except: string[]): object => entry(["a"], { field_security: { grant, except } });
const templated = (source: string): PolicyFiles => roles([entry(["a"], { query: { template: { source } } })]);
const mapping = (rules: object): PolicyFiles => ({
  "mappings.json": byNumber([{ enabled: true, roles: ["r"], rules }]),
});
const nestedRule = (depth: number): object => ({ all: depth > 1 ? [nestedRule(depth - 1)] : [] });
const metadata = (yaml: string): PolicyFiles => ({ "roles.yml": `r:\n  cluster: []\n  metadata: {a: ${yaml}}\n` });
const aliasBomb = `[&k0 x, ${times(30, (i) => `&k${i + 1} [*k${i}, *k${i}]`).join(", ")}]`;

export const LIMITS: Record<string, LimitCase> = {
  [`\`${EXPLODING.replaceAll("|", "\\|")}\``]: { files: () => reading(EXPLODING) },
  "`/(a*)*b/`": { files: () => reading("/(a*)*b/") },
  "`*a*a*a*a*a*a*a*a*b`": { files: () => reading("*a*a*a*a*a*a*a*a*b") },
  "The first of these in `except`": {
    files: () => roles([showing(["/[ab]*/"], [EXPLODING])]),
    refusal: "limit of 50000 states",
  },
  "A pattern of 5,000 stars": { files: () => reading("*a".repeat(5000)) },
  "`/((a{1000}){1000}){1000}/`": { files: () => reading("/((a{1000}){1000}){1000}/") },
  "A file of 3.9 million values": { files: () => metadata(`[${"0,".repeat(3_900_000)}0]`) },
  "A file of 33 million values": {
    files: () => metadata(`[${"0,".repeat(33_000_000)}0]`),
    refusal: "limit of 4000000",
  },
  "A file of 65 MiB": { files: () => metadata("x".repeat(65 * 2 ** 20)), refusal: "64 MiB" },
  "Lists a million deep": { files: () => metadata("[".repeat(1_000_000)), refusal: "256 deep" },
  "Aliases for a billion values": { files: () => metadata(aliasBomb), refusal: "limit of 1000000 values" },
  "Rules 101 deep": { files: () => mapping(nestedRule(101)), refusal: "100 deep" },
  "A pattern of a million characters": { files: () => reading("a*".repeat(500_000)), refusal: "limit of 10000 char" },
  "A repeat count of a billion": { files: () => reading("/a{1000000000}/"), refusal: "limit of 1000 times" },
  "Groups 4,000 deep": { files: () => reading(`/${"(".repeat(4000)}a${")".repeat(4000)}/`), refusal: "limit of 100" },
  "Operators 9,000 deep": { files: () => reading(`/a${"+".repeat(9000)}/`), refusal: "limit of 200" },
  "1,000 stars on an intersection": { files: () => reading(`/${"(a&.)*".repeat(1000)}/`), refusal: "limit of 20" },
  "A template of 5 million characters": { files: () => templated("{{a}}".repeat(1e6)), refusal: "limit of 1000000" },
  "Sections 100,000 deep": { files: () => templated("{{#a}}".repeat(100_000)), refusal: "32 deep" },
};

/** Each takes a size, of which 1,000 is a large policy. */
export const GROWTH: Record<string, (size: number) => PolicyFiles> = {
  "Roles of the standard workload": (size) => workload("elasticsearch", size).files,
  "Roles in YAML, with a merge key": (size) => ({
    "roles.yml": `base: &base {cluster: [monitor]}\n${times(size, (i) => `r${i}:\n  <<: *base\n  run_as: [u${i}]\n`).join("")}`,
  }),
  Files: (size) => Object.fromEntries(times(size, (i) => [`r${i}.json`, JSON.stringify(entry([`i${i}`]))])),
  "Roles with a pattern like `*word*`": (size) => roles(times(size, (i) => entry([`*w${i}x*`]))),
  "Roles with `grant` and `except`": (size) => roles(times(size, (i) => showing([`f${i}.*`], [`f${i}.x*`]))),
  "Patterns in one `grant` and `except`": (size) =>
    roles([
      showing(
        times(size, (i) => `f${i}.*`),
        times(size, (i) => `f${i}.x*`),
      ),
    ]),
  "DNs in one rule": (size) => mapping({ field: { groups: times(size, (i) => `CN=g${i}, DC=example`) } }),
};
