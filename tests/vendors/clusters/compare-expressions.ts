// Puts the `expression` question to the policy, and the same search to the server.

import { USERS, userOf } from "./policies.js";
import { EXPRESSIONS, INDEX_OPTIONS } from "./reads.js";

const BY_INDEX = { size: 0, aggs: { names: { terms: { field: "_index", size: 100 } } } };

export async function compareExpressions(server, policy, report) {
  const { indices } = await server.admin("GET", "/_resolve/index/*?expand_wildcards=all");
  // The search shows only these: the servers' own indices look empty, and a missing or closed one is skipped.
  const searchable = indices.filter(
    ({ name, attributes }) => attributes.includes("open") && !/^\.(security|opendistro|plugins)/.test(name),
  );
  const isSearchable = (name) => searchable.some((index) => index.name === name);

  for (const user of USERS) {
    const subject = policy.subject(userOf(server.dialect, user));
    for (const expression of EXPRESSIONS) {
      for (const options of INDEX_OPTIONS) {
        const path = `/${encodeURIComponent(expression)}/_search?${new URLSearchParams(options)}`;
        const { status, text, json } = await server.as(user, { method: "POST", path, body: BY_INDEX });
        const decision = subject.decide({ action: "indices:data/read/search", expression, ...options });
        const label = `${user}: ${expression} ${JSON.stringify(options)}`;
        const ranOn =
          json.aggregations?.names.buckets
            .map(({ key }) => key)
            .filter(isSearchable)
            .sort() ?? [];
        const wouldRunOn = Object.keys(decision.access ?? {})
          .filter(isSearchable)
          .sort();

        if (decision.error) report.count(`expressions: an error, where the server gives ${status}`);
        else if (status === 400 && !decision.allowed) report.count("expressions: refused, where the server gives 400");
        else if (decision.allowed !== (status !== 403))
          report.fail(`another verdict. ${label}`, text, JSON.stringify(decision));
        else if (status === 200 && ranOn.join() !== wouldRunOn.join())
          report.fail(`other indices. ${label}`, ranOn, wouldRunOn);
        else report.count("expressions: as the server");
      }
    }
  }
}
