// A sample of the recorded requests, of every dialect and kind: no role, grant or refusal is left without a reason.

import { explain, lint } from "rolecast/analysis";
import { expect, test } from "vitest";
import { problemWithDecision } from "../../vendors/conformance/replay.js";
import { readSuites, SUITE_FILES } from "../../vendors/conformance/suites.js";

const SUITES_OF_A_FILE = 2;
const CASES_OF_A_SUITE = 6;

test.each(SUITE_FILES)("%s", (file) => {
  for (const { files, dialect, skipInvalid, catalog, cases } of readSuites(file).slice(0, SUITES_OF_A_FILE)) {
    expect(lint(files, { dialect, skipInvalid }).warnings.map(({ code }) => code)).not.toContain("lint-incomplete");

    for (const { request, expected } of cases.slice(0, CASES_OF_A_SUITE)) {
      const { decision, roles, checks } = explain(files, request, { dialect, skipInvalid, catalog });
      const hasReason = ({ allowed, grants, notes }) =>
        notes.length > 0 || (allowed ? grants.length > 0 : request.has_privileges !== undefined);
      expect(problemWithDecision(expected, decision)).toBeUndefined();
      expect(roles.filter(({ direct, mappings }) => !direct && mappings.length === 0)).toEqual([]);
      expect(checks.filter((check) => !hasReason(check))).toEqual([]);
    }
  }
});
