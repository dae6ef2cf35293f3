// The facts about each tested release of Elasticsearch. To add a release, add its tables and an entry here.

import type { ReleaseName } from "../releases.js";
import actions7 from "./tables/7.17/actions.json" with { type: "json" };
import roles7 from "./tables/7.17/built-in-roles.json" with { type: "json" };
import cluster7 from "./tables/7.17/cluster-privileges.json" with { type: "json" };
import index7 from "./tables/7.17/index-privileges.json" with { type: "json" };
import restricted7 from "./tables/7.17/restricted-names.json" with { type: "json" };
import actions8 from "./tables/8.19/actions.json" with { type: "json" };
import roles8 from "./tables/8.19/built-in-roles.json" with { type: "json" };
import cluster8 from "./tables/8.19/cluster-privileges.json" with { type: "json" };
import index8 from "./tables/8.19/index-privileges.json" with { type: "json" };
import restricted8 from "./tables/8.19/restricted-names.json" with { type: "json" };
import actions9 from "./tables/9.5/actions.json" with { type: "json" };
import roles9 from "./tables/9.5/built-in-roles.json" with { type: "json" };
import cluster9 from "./tables/9.5/cluster-privileges.json" with { type: "json" };
import index9 from "./tables/9.5/index-privileges.json" with { type: "json" };
import restricted9 from "./tables/9.5/restricted-names.json" with { type: "json" };

type Table<Row> = Readonly<Record<string, Row>>;
type Patterns = readonly string[];

export interface ActionTable {
  readonly clusterPrefixes: readonly string[];
  readonly indexPrefixes: readonly string[];
  /** Every user may run these. */
  readonly open: Patterns;
  /** These are first checked without indices, and then again for each of their parts. */
  readonly composite: Patterns;
  readonly impliedByIndexAction: Table<string>;
  /** These privileges also grant these actions, except on data streams. */
  readonly mappingUpdates: { readonly privileges: readonly string[]; readonly actions: Patterns };
  readonly ownApiKeys: Patterns;
  readonly manageApplications: Patterns;
  readonly writeProfiles: Patterns;
  /** The privileges behind each kind of `access`. Empty in a release without cross-cluster keys. */
  readonly crossClusterKey: Table<{ readonly cluster: readonly string[]; readonly indices: readonly string[] }>;
}

export interface Tables {
  readonly actions: ActionTable;
  readonly builtIn: { readonly release: string; readonly roles: Table<unknown> };
  readonly cluster: {
    readonly remote: readonly string[];
    readonly privileges: Table<{ readonly actions: Patterns; readonly except?: Patterns }>;
  };
  readonly index: { readonly privileges: Table<{ readonly actions: Patterns; readonly selectors: readonly string[] }> };
  readonly restricted: { readonly registered: Patterns; readonly presumed: Patterns };
  /** The keys of a role that came with later releases, as dotted paths. */
  readonly laterKeys: readonly string[];
  /** Whether a name may end in `::data` or `::failures`. */
  readonly hasSelectors: boolean;
  /** Whether the role API refuses a repeated privilege, and an index pattern with a comma or a selector. */
  readonly hasStrictApi: boolean;
}

export const TABLES: Readonly<Record<ReleaseName<"elasticsearch">, Tables>> = {
  "7.17": {
    actions: actions7,
    builtIn: roles7,
    cluster: cluster7,
    index: index7,
    restricted: restricted7,
    laterKeys: [
      "description",
      "global.data_source",
      "global.profile",
      "global.role",
      "metadata_flattened",
      "remote_cluster",
      "remote_indices",
    ],
    hasSelectors: false,
    hasStrictApi: false,
  },
  "8.19": {
    actions: actions8,
    builtIn: roles8,
    cluster: cluster8,
    index: index8,
    restricted: restricted8,
    laterKeys: ["global.data_source"],
    hasSelectors: true,
    hasStrictApi: true,
  },
  "9.5": {
    actions: actions9,
    builtIn: roles9,
    cluster: cluster9,
    index: index9,
    restricted: restricted9,
    laterKeys: [],
    hasSelectors: true,
    hasStrictApi: true,
  },
};
