import { expect, test } from "vitest";
import { excuse } from "./generators/elasticsearch/excuses.js";

const [eu, us] = ["eu", "us"].map((region) => ({ term: { region } }));

test.each([
  ["a", { action: "indices:data/read/search", indices: ["a::failures", "a"] }],
  [".ds-a-1", { action: "indices:admin/mapping/put", indices: ["current", ".ds-a-1"] }],
])("a difference on %s is excused only where rolecast shows less", (index, request) => {
  const showing = (access) => ({ roles: [], allowed: true, denied: [], access: { [index]: access } });
  for (const [less, more] of [
    [{ queries: [eu] }, {}],
    [{ queries: [eu] }, { queries: [us, eu] }],
    [{ limited_by_queries: [eu] }, {}],
    [{ fields: ["x"] }, { fields: ["x", "y"] }],
  ]) {
    expect(excuse(request, showing(more), showing(less))).toBeDefined();
    expect(excuse(request, showing(less), showing(more))).toBeUndefined();
  }
});
