// Compiles a policy, asks it, and applies a user's restrictions to a search. Run it with `node examples/node/main.mjs`.

import { readFileSync } from "node:fs";
import { filterQuery, filterSource, loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";

const read = (path) => readFileSync(new URL(path, import.meta.url));

// A service would load the output of `rolecast compile` instead, and leave the compiler out.
const { bytecode } = compile({
  "roles.yml": read("../policies/elasticsearch/roles.yml"),
  "role_mappings.json": read("../policies/elasticsearch/role_mappings.json"),
});
const policy = loadPolicy(bytecode);
policy.setCatalog(JSON.parse(read("../catalog.json")));

// Roles are mapped once, here. Keep the subject for as long as the user's session lasts.
const sam = policy.subject({
  username: "sam",
  groups: ["cn=support,ou=groups,dc=example,dc=com"],
  metadata: { region: "emea" },
});
console.log("roles:", sam.roles.join(", "));
for (const index of ["tickets", "payroll"]) {
  console.log(`may search ${index}:`, sam.can("indices:data/read/search", index));
}

const query = filterQuery(sam, "tickets", { match: { subject: "refund" } });
console.log("query to send:", JSON.stringify(query));

const hit = { _index: "tickets-2026", _source: { subject: "refund", customer: { name: "Lee", card: "4111" } } };
console.log("document to show:", JSON.stringify(filterSource(sam, hit._index, hit._source, { via: "tickets" })));
