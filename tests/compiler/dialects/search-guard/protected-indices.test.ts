// The security index, system indices and protected indices. The expected values are those of a running OpenSearch 3.4.0:
// it authorizes a read and returns no documents, even to `all_access`.

import { filterQuery } from "rolecast";
import { expect, test } from "vitest";
import { SEARCH, WRITE } from "../../../support/policies.js";
import { forEveryone, OPENSEARCH, policyOf, roleOf, SG6, SG7 } from "./policies.js";

const NO_DOCUMENTS = { queries: [{ match_none: {} }] };
const SETTINGS = {
  system_indices: { enabled: true, indices: [".sys-*"] },
  protected_indices: { enabled: true, indices: ["vault-*"] },
};

function administrator(dialect, node = undefined, catalog = null) {
  const policy = policyOf(dialect, { node, ...forEveryone({ r: roleOf(dialect, { pattern: "*" }) }) });
  policy.setCatalog(catalog);
  return policy.subject({ username: "ann" });
}

const accessTo = (subject, name, action = SEARCH) => subject.decide({ action, indices: [name] }).access;

test.each([
  [OPENSEARCH, ".opendistro_security"],
  [SG6, "searchguard"],
  [SG7, "searchguard"],
])("%s: a search of %s is allowed, and shows no documents", (dialect, index) => {
  const subject = administrator(dialect);
  expect([subject.can(SEARCH, index), subject.can(WRITE, index)]).toEqual([true, false]);
  expect(accessTo(subject, index)).toEqual({ [index]: NO_DOCUMENTS });
  expect(filterQuery(subject, index)).toEqual({ bool: { must: [{ match_all: {} }], filter: [{ match_none: {} }] } });
});

test.each([".sys-1", "vault-1", ".tasks"])("%s is empty only when the node's settings say so", (index) => {
  for (const action of [SEARCH, "indices:data/read/get"]) {
    expect(accessTo(administrator(OPENSEARCH, SETTINGS), index, action)).toEqual({ [index]: NO_DOCUMENTS });
  }
  const listedButOff = { system_indices: { indices: [".sys-*"] }, protected_indices: { indices: ["vault-*"] } };
  expect(accessTo(administrator(OPENSEARCH, listedButOff), index)).toEqual({ [index]: {} });
});

test("an alias shows the documents of its ordinary indices alone", () => {
  const subject = administrator(OPENSEARCH, SETTINGS, { aliases: [{ name: "both", indices: [".sys-1", "logs"] }] });
  expect(accessTo(subject, "both")).toEqual({ ".sys-1": NO_DOCUMENTS, logs: {} });
});
