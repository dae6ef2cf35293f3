// Permissions that grant nothing: a misspelled action group, which servers take for an action, or a misspelled action.
// Plugins add actions, so where they do, only a name that is one typo away from a known one is reported.

import { didYouMean, nearest, type Privilege } from "../../../compiler/internal.js";
import { KNOWN_ACTIONS, knownActionsIn } from "../../actions/known.js";
import type { Lint } from "../lint.js";

/** Words that mark the actions of plugins, and of modules that the table of actions covers only in part. */
const PLUGIN_WORDS = [
  "coordinate-m?search",
  "data_stream",
  "fleet",
  "ingest",
  "internal",
  "kibana",
  "migration",
  "opendistro",
  "opensearch",
  "plugins?",
  "reindex",
  "restapi",
  "scripts",
  "searchguard",
  "security",
  "signals",
  "xpack",
];
const PLUGIN_ACTION = new RegExp(`(?:^|[:/])(?:${PLUGIN_WORDS.join("|")})[:/*]`);
/** Each plugin takes a name of its own directly below this. */
const PLUGIN_ROOT = "cluster:admin/";

type Level = "cluster" | "indices";

/** Privileges that people copy from Elasticsearch's manuals, with the closest action group or action pattern. */
const ELASTICSEARCH_PRIVILEGES: Readonly<Record<Level, ReadonlyMap<string, string>>> = {
  cluster: new Map([
    ["all", "cluster_all"],
    ["monitor", "cluster_monitor"],
    ["manage_index_templates", "cluster_manage_index_templates"],
    ["manage_ingest_pipelines", "cluster_manage_pipelines"],
    ["manage_pipeline", "cluster_manage_pipelines"],
    ["read_pipeline", "cluster:admin/ingest/pipeline/get"],
    ["create_snapshot", "manage_snapshots"],
  ]),
  indices: new Map([
    ["all", "indices_all"],
    ["monitor", "indices_monitor"],
    ["create", "index"],
    ["create_doc", "index"],
    ["delete_index", "indices:admin/delete"],
    ["auto_configure", "indices:admin/mapping/auto_put"],
    ["view_index_metadata", "indices:admin/mappings/get"],
  ]),
};

export const unknownActions: Lint = ({ actionGroups }, found) => {
  const groups = new Set(actionGroups?.map(({ name }) => name));

  function check({ name, place, actions }: Privilege, level?: Level): void {
    const isPattern = /[:*?/]/.test(name);
    // Where there are no action groups, the compiler has already refused any unknown name.
    if (groups.has(name) || (!isPattern && !actionGroups) || knownActionsIn(actions).length > 0) return;
    if (isPattern) {
      const fix = actionFix(name);
      if (fix) found(place, "unknown-action", `\`${name}\` matches no known action`, fix);
    } else {
      const message = `there is no action group \`${name}\`, so it stands for no action`;
      found(place, "undefined-action-group", message, groupFix(name, groups, level));
    }
  }

  return {
    role({ cluster, indices, clusterExclusions, indexExclusions }) {
      const onCluster = cluster.filter(({ condition }) => !condition).map(({ privilege }) => privilege);
      const onIndices = [...indices, ...indexExclusions].flatMap(({ privileges }) => privileges);
      for (const privilege of [...onCluster, ...clusterExclusions]) check(privilege, "cluster");
      for (const privilege of onIndices) check(privilege, "indices");
    },
    actionGroup({ members }) {
      for (const member of members) check(member);
    },
  };
};

/** The stock groups differ between products in case and prefix, and people carry one's names to another. */
function groupFix(name: string, groups: ReadonlySet<string>, level: Level | undefined): string {
  const bare = (group: string): string => group.replace(/^sgs_/i, "").toLowerCase();
  const groupLike = (wanted: string): string | undefined => [...groups].find((group) => bare(group) === bare(wanted));
  const equivalent = level && ELASTICSEARCH_PRIVILEGES[level].get(name);
  const suggestion = equivalent?.includes(":") ? equivalent : equivalent && groupLike(equivalent);
  if (suggestion) return `\`${name}\` is Elasticsearch's name; the closest here is \`${suggestion}\``;
  return didYouMean(groupLike(name) ?? name, groups) ?? "define the group, or name the actions themselves";
}

/** Undefined when the action may well be a plugin's. */
function actionFix(name: string): string | undefined {
  // Servers derive names such as `...[s][p]` at run time.
  if (name.includes("[") && KNOWN_ACTIONS.includes(name.slice(0, name.indexOf("[")))) return undefined;
  if (KNOWN_ACTIONS.some((action) => action.startsWith(`${name}/`))) return `did you mean \`${name}/*\`?`;

  const { known, word, rest } = firstUnknownWord(name);
  const siblings = KNOWN_ACTIONS.filter((action) => action.startsWith(known)).map((action) =>
    wordAt(action, known.length),
  );
  const meant = nearest(word, siblings);
  const corrected = `${known}${meant}${rest}`;
  if (meant !== undefined && meant !== word && isKnownStem(corrected)) return `did you mean \`${corrected}\`?`;
  if (known === PLUGIN_ROOT || PLUGIN_ACTION.test(name)) return undefined;
  const similar = similarAction(name);
  return similar ? `did you mean \`${similar}\`?` : "remove it, unless a plugin of yours adds this action";
}

/** An action that differs only in a plural, as `mapping/put` does from `mappings/put`, or in the heading before it. */
function similarAction(name: string): string | undefined {
  const tailOf = (action: string): string => action.slice(action.indexOf("/") + 1).replaceAll("s/", "/");
  const tail = tailOf(name);
  return tail.includes("/") ? KNOWN_ACTIONS.find((action) => tailOf(action) === tail) : undefined;
}

/** Splits a name around the first word with which it leaves the known actions. */
function firstUnknownWord(name: string): { known: string; word: string; rest: string } {
  const prefixes = [...name.matchAll(/[:/]/g)].map(({ index }) => name.slice(0, index + 1));
  const known = prefixes.findLast((prefix) => KNOWN_ACTIONS.some((action) => action.startsWith(prefix))) ?? "";
  const word = wordAt(name, known.length);
  return { known, word, rest: name.slice(known.length + word.length) };
}

function wordAt(name: string, start: number): string {
  return name.slice(start).split(/[:/*[]/, 1)[0];
}

function isKnownStem(pattern: string): boolean {
  const [stem, ...afterStar] = pattern.split("*");
  return KNOWN_ACTIONS.some((action) => (afterStar.length > 0 ? action.startsWith(stem) : action === stem));
}
