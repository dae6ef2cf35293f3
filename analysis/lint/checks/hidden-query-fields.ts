// Search Guard and OpenSearch hide fields before they run a role's query, so a query on a hidden field finds it in no
// document. Elasticsearch runs the query first.

import { entriesOverlap } from "../../model/overlap.js";
import { FULL_GRANT, RoleProbes } from "../../model/probe.js";
import { SEARCH } from "../../model/restriction-kinds.js";
import { quoteList } from "../../words.js";
import type { Lint } from "../lint.js";
import { fieldsReadBy } from "../query-fields.js";

const SOME_INDEX = "index";

export const hiddenQueryFields: Lint = (model, found) => {
  if (model.dialect === "elasticsearch") return {};
  const probes = new RoleProbes(model, { username: "someone" });
  // The probes are compiled together, so they are asked once all are known.
  const checks: (() => void)[] = [];

  return {
    role({ name, indices }) {
      for (const grant of indices) {
        const { query } = grant;
        const neighbours = query ? indices.filter((other) => entriesOverlap(grant, other)) : [];
        if (!query || !neighbours.some(({ fields }) => fields)) continue;
        const fields = fieldsReadBy(query);
        const probe = probes.add({ indices: neighbours.map((other) => ({ ...FULL_GRANT, fields: other.fields })) });
        checks.push(() => {
          const readable =
            probe({ action: SEARCH, indices: [SOME_INDEX], fields }).access?.[SOME_INDEX].fields ?? fields;
          const hidden = fields.filter((field) => !readable.includes(field));
          if (hidden.length === 0) return;
          const message = `role \`${name}\` hides ${quoteList(hidden)} from its own query, which then finds it in no document`;
          found(query.place, "query-on-hidden-field", message, "let the role read every field that its query tests");
        });
      }
    },
    finish() {
      for (const check of checks) check();
    },
  };
};
