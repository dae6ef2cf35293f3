// What every host must do alike. Each check takes a text and gives plain data, so that it can cross to the test.

import { loadPolicy } from "rolecast";
import * as analysis from "rolecast/analysis";
import { compile } from "rolecast/compiler";
import * as gateway from "rolecast/gateway";
import { parseSuites, replay } from "../../vendors/conformance/replay.js";

const SEARCH = "indices:data/read/search";
const READER = { username: "ann", roles: ["reader"] };

const bytecodeFor = (index) =>
  compile({ "roles.yml": `reader: { indices: [{ names: ["${index}"], privileges: [read] }] }` }).bytecode;

export const checks = {
  conformance(suites) {
    const { total, failures } = replay({ compile, loadPolicy }, parseSuites(suites));
    return { total, failures: failures.slice(0, 3) };
  },

  /** For each of twenty live policies, which of their twenty indices it grants. */
  severalPolicies() {
    const indices = Array.from({ length: 20 }, (_, number) => `team-${number}`);
    const subjects = indices.map((index) => loadPolicy(bytecodeFor(index)).subject(READER));
    return subjects.map((subject) => indices.filter((index) => subject.can(SEARCH, index)));
  },

  /** Loads two policies by turns and drops each. Gives how many answered for themselves. */
  reloads(count) {
    const versions = [bytecodeFor("v0"), bytecodeFor("v1")];
    const first = loadPolicy(versions[0]).subject(READER);
    let right = 0;
    for (let round = 0; round < Number(count); round++) {
      const subject = loadPolicy(versions[round % 2]).subject(READER);
      if (subject.can(SEARCH, `v${round % 2}`) && !subject.can(SEARCH, `v${(round + 1) % 2}`)) right++;
    }
    return { right, firstStillAnswers: first.can(SEARCH, "v0") };
  },

  refusal(text) {
    try {
      return loadPolicy(new TextEncoder().encode(text));
    } catch ({ code, message }) {
      return { code, message };
    }
  },

  exportedNames: () => ({ analysis: Object.keys(analysis).sort(), gateway: Object.keys(gateway).sort() }),

  mayEvaluateText() {
    try {
      return new Function("return true")();
    } catch {
      return false;
    }
  },
};
