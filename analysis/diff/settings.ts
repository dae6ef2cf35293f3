// Compares the settings that affect every role at once. Their full effect is not computed, so a change is an uncertainty.

import type { Model, Switches, Syntax } from "../../compiler/internal.js";
import type { Comparison } from "./model/comparison.js";
import type { Entry } from "./model/entries.js";
import { COMPARED_ELSEWHERE, type KeyTable, keyFrom, NO_MEANING } from "./model/keys.js";
import type { Uncertainty } from "./types.js";

export interface SettingChanges {
  readonly uncertainties: Uncertainty[];
  /** Selects the entries whose meaning may have changed although their text has not. */
  readonly isAffected: (entry: Entry) => boolean;
}

const FORBIDDEN_INDICES = "what happens to a request that reaches forbidden indices";
const OVERLAPPING_RESTRICTIONS = "how document-level and field-level security combine when patterns overlap";
const WITHOUT_INDEX = "what is allowed in a request that names no index";

/** Each completes "a setting changes ...". */
const MEANINGS: Readonly<Record<Exclude<keyof Switches, "definedTenants">, string>> = {
  questions: "which kinds of request the server has",
  directRoles: "whether backend roles count as roles",
  dnAsUsername: "whether a DN counts as a user name",
  clusterActions: "which actions are checked at cluster level",
  openActions: "which actions every user may run",
  impliedByIndexAction: "which cluster actions come with an index privilege",
  compositeActions: WITHOUT_INDEX,
  checkedAs: "which permissions some actions need",
  allIndices: WITHOUT_INDEX,
  restrictedNames: "which indices are restricted, and so need `allow_restricted_indices`",
  protectedNames: "which indices are protected from every role",
  protectedActions: "which actions are denied on protected indices",
  hidesProtected: "whether protected indices show their documents",
  selectors: "whether `::failures` selects a failure store",
  aliases: "how aliases are checked",
  resolvesStreams: "how a request that names a data stream is checked",
  singleFilterActions: "whether an index with several filtered aliases can be searched",
  oneRoleForAll: "whether one role must grant a whole request",
  expressions: FORBIDDEN_INDICES,
  narrowedActions: FORBIDDEN_INDICES,
  alwaysNarrows: "whether a wildcard also reaches hidden indices",
  restrictionsFollowAction: OVERLAPPING_RESTRICTIONS,
  unrestrictedGrantLifts: "whether a role without restrictions overrides those of other roles",
  restrictionsByKey: OVERLAPPING_RESTRICTIONS,
  keysAreResolved: OVERLAPPING_RESTRICTIONS,
  hidesUncovered: "whether an index that no role covers shows its documents",
  privateTenant: "whether users have a private tenant",
};

/** When one of these changes, every index entry is compared again, to find examples. */
const INDEX_SWITCHES: readonly (keyof Switches)[] = [
  "protectedNames",
  "restrictedNames",
  "unrestrictedGrantLifts",
  "restrictionsByKey",
];

/** What a model says beyond its roles, mappings and switches. */
const LOGIN: KeyTable<Model> = {
  login: ({ login }) => [{ ...login, internalUsers: undefined }],
  // These two take effect through the privileges and switches.
  release: NO_MEANING,
  actionGroups: NO_MEANING,
  dialect: COMPARED_ELSEWHERE,
  switches: COMPARED_ELSEWHERE,
  mappings: COMPARED_ELSEWHERE,
  roles: COMPARED_ELSEWHERE,
  // In applications.ts.
  vocabulary: COMPARED_ELSEWHERE,
};

export function diffSettings({ models, treeIds }: Comparison): SettingChanges {
  if (models.old.dialect !== models.new.dialect) {
    const message = `the dialect changes from \`${models.old.dialect}\` to \`${models.new.dialect}\`, and the two servers decide differently`;
    return { uncertainties: [{ message }], isAffected: () => true };
  }

  const textOf = (value: unknown): string => (isSyntax(value) ? String(treeIds.of(value)) : JSON.stringify(value));
  const hasChanged = (key: keyof Switches): boolean =>
    textOf(models.old.switches[key]) !== textOf(models.new.switches[key]);
  const switches = Object.keys(MEANINGS) as (keyof typeof MEANINGS)[];
  const meanings = new Set(switches.filter(hasChanged).map((key) => MEANINGS[key]));
  if (keyFrom(LOGIN, models.old) !== keyFrom(LOGIN, models.new)) {
    meanings.add("how a user's name, backend roles or host name are found");
  }

  const areas = new Set<Entry["area"]>();
  // The tenants are compared exactly, through the roles that reach them.
  if (hasChanged("definedTenants")) areas.add("tenants");
  if (INDEX_SWITCHES.some(hasChanged)) areas.add("indices");
  const cause = models.old.release.name === models.new.release.name ? "a setting" : "the release";
  return {
    uncertainties: [...meanings].map((meaning) => ({ message: `${cause} changes ${meaning}` })),
    isAffected: ({ area }) => areas.has(area),
  };
}

function isSyntax(value: unknown): value is Syntax {
  return typeof value === "object" && value !== null && "kind" in value;
}
