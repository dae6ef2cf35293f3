// Bytecode that a release wrote must open, whole, in every later one.

import { internalUser, loadPolicy, userFromClaims } from "rolecast";
import { describe, expect, test } from "vitest";
import { FORMAT_VERSION, HEADER_VERSION } from "../../assembly/layout.js";
import { problemWithCan, problemWithDecision } from "../conformance/replay.js";
import { readRecordings } from "./fixtures.js";

const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, i) => i + 1);

describe.each(VERSIONS)("format version %i", (version) => {
  const recordings = readRecordings(version);
  const bytesOf = ({ bytecode }) => Buffer.from(bytecode, "base64");

  test("the fixture is of that version", () => {
    const versions = recordings.map((recording) => bytesOf(recording).readUint32LE(HEADER_VERSION));
    expect([...new Set(versions)]).toEqual([version]);
  });

  test("every decision is the recorded one", () => {
    const problems = recordings.flatMap((recording) => {
      const policy = loadPolicy(bytesOf(recording));
      if (recording.catalog) policy.setCatalog(recording.catalog);
      return recording.cases.map(({ request, expected }) => {
        const actual = policy.decide(request);
        const problem = problemWithDecision(expected, actual) ?? problemWithCan(policy, request, actual);
        return { name: recording.name, request, problem };
      });
    });
    expect(problems.filter(({ problem }) => problem).slice(0, 3)).toEqual([]);
    expect(problems.length).toBeGreaterThan(2000);
  });

  test("internal users and the settings for tokens are kept", () => {
    const policy = loadPolicy(bytesOf(recordings.find(({ name }) => name === "logins")));
    expect(internalUser(policy, "kirk")).toMatchObject({
      backend_roles: ["devops"],
      attributes: { "attr.internal.region": "emea" },
    });
    expect(userFromClaims(policy, { sub: "ann", teams: ["ops"] })).toMatchObject({ backend_roles: ["ops"] });
  });
});
