// The routes that the gateway knows, put together from the tables. `npm run test:clusters` checks them against the
// vendors' API specifications and against the servers' audit logs.

import type { Dialect } from "../../bindings/index.js";
import type { Route, Row } from "./route.js";
import { COMMON } from "./tables/common.js";
import { ELASTICSEARCH, ELASTICSEARCH_AND_SEARCH_GUARD } from "./tables/elasticsearch.js";
import { ELASTICSEARCH_ML } from "./tables/elasticsearch-ml.js";
import { ELASTICSEARCH_MODULES } from "./tables/elasticsearch-modules.js";
import { OPENSEARCH } from "./tables/opensearch.js";
import { OPENSEARCH_PLUGINS } from "./tables/opensearch-plugins.js";
import { SHARED, SHARED_MODULES } from "./tables/shared.js";

const ON_ELASTICSEARCH: readonly Dialect[] = ["elasticsearch", "search-guard-6", "search-guard-7"];
const EVERYWHERE: readonly Dialect[] = [...ON_ELASTICSEARCH, "opensearch"];

const TABLES: readonly (Pick<Route, "dialects" | "isConfirmed"> & { rows: readonly Row[] })[] = [
  { rows: COMMON, dialects: EVERYWHERE, isConfirmed: true },
  { rows: SHARED, dialects: EVERYWHERE, isConfirmed: true },
  { rows: ELASTICSEARCH_AND_SEARCH_GUARD, dialects: ON_ELASTICSEARCH, isConfirmed: true },
  { rows: ELASTICSEARCH, dialects: ["elasticsearch"], isConfirmed: true },
  { rows: OPENSEARCH, dialects: ["opensearch"], isConfirmed: true },
  { rows: SHARED_MODULES, dialects: EVERYWHERE, isConfirmed: false },
  { rows: ELASTICSEARCH_MODULES, dialects: ON_ELASTICSEARCH, isConfirmed: false },
  { rows: ELASTICSEARCH_ML, dialects: ON_ELASTICSEARCH, isConfirmed: false },
  { rows: OPENSEARCH_PLUGINS, dialects: ["opensearch"], isConfirmed: false },
];

export const ROUTES: readonly Route[] = TABLES.flatMap(({ rows, dialects, isConfirmed }) =>
  rows.map(([api, request, action, reader, more]) => {
    const [methods, path] = request.split(" ");
    return { api, methods, path, action, reader, also: [], dialects, isConfirmed, ...more };
  }),
);

export function routesFor(dialect: Dialect): Route[] {
  return ROUTES.filter(({ dialects }) => dialects.includes(dialect));
}
