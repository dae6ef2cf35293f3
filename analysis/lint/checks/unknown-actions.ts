// Permissions that grant nothing: a misspelt action group, which servers take for an action, or a misspelt action.
// Plugins add actions, so where they do, only a name that is one slip away from a known one is reported.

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

export const unknownActions: Lint = ({ actionGroups }, found) => {
  const groups = new Set(actionGroups?.map(({ name }) => name));

  function check({ name, place, actions }: Privilege): void {
    const isPattern = /[:*?/]/.test(name);
    // Where there are no action groups, the compiler has already refused any unknown name.
    if (groups.has(name) || (!isPattern && !actionGroups) || knownActionsIn(actions).length > 0) return;
    if (isPattern) {
      const fix = actionFix(name);
      if (fix) found(place, "unknown-action", `\`${name}\` matches no known action`, fix);
    } else {
      const message = `there is no action group \`${name}\`, so it stands for no action`;
      found(place, "undefined-action-group", message, groupFix(name, groups));
    }
  }

  return {
    role({ cluster, indices, clusterExclusions, indexExclusions }) {
      const onCluster = cluster.filter(({ condition }) => !condition).map(({ privilege }) => privilege);
      const onIndices = [...indices, ...indexExclusions].flatMap(({ privileges }) => privileges);
      for (const privilege of [...onCluster, ...clusterExclusions, ...onIndices]) check(privilege);
    },
    actionGroup({ members }) {
      for (const member of members) check(member);
    },
  };
};

/** The stock groups differ between products in case and prefix, and people carry one's names to another. */
function groupFix(name: string, groups: ReadonlySet<string>): string {
  const bare = (group: string): string => group.replace(/^sgs_/i, "").toLowerCase();
  const twin = [...groups].find((group) => bare(group) === bare(name));
  return didYouMean(twin ?? name, groups) ?? "define the group, or name the actions themselves";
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
  const twin = knownTwin(name);
  return twin ? `did you mean \`${twin}\`?` : "remove it, unless a plugin of yours adds this action";
}

/** An action that differs only in a plural, as `mapping/put` does from `mappings/put`, or in the heading before it. */
function knownTwin(name: string): string | undefined {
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
