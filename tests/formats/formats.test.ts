// Bytecode that a release wrote must open, whole, in every later one.

import { internalUser, loadPolicy, userFromClaims } from "rolecast";
import { describe, expect, test } from "vitest";
import { FORMAT_VERSION, HEADER_VERSION } from "../../assembly/layout.js";
import { replayOn } from "../vendors/conformance/replay.js";
import { readSuites } from "../vendors/conformance/suites.js";
import { fixtureOf, type Recording } from "./fixtures.js";

const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, i) => i + 1);

describe.each(VERSIONS)("format version %i", (version) => {
  const recordings = readSuites<Recording>(fixtureOf(version));
  const bytesOf = ({ bytecode }) => Buffer.from(bytecode, "base64");

  test("the fixture is of that version", () => {
    const versions = recordings.map((recording) => bytesOf(recording).readUint32LE(HEADER_VERSION));
    expect([...new Set(versions)]).toEqual([version]);
  });

  test("every decision is the recorded one", () => {
    const { total, failures } = replayOn(recordings, (recording) => {
      const policy = loadPolicy(bytesOf(recording));
      if (recording.catalog) policy.setCatalog(recording.catalog);
      return policy;
    });
    expect(failures.slice(0, 3)).toEqual([]);
    expect(total).toBeGreaterThan(2000);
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
