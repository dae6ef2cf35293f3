// Says why an action on a name is denied: the server or an exclusion blocks it, or no entry matches all of it.

import type { Question } from "../../../bindings/index.js";
import { renderVariable } from "../../../bindings/internal.js";
import { matches, type Pattern } from "../../../compiler/internal.js";
import { ANY_NAME, FULL_GRANT, type Probe } from "../../model/probe.js";
import { variablesIn } from "../../model/variables.js";
import { quoteList } from "../../words.js";
import { adviceOn } from "../advice.js";
import { type Context, noRoleThat, noteOn } from "../context.js";
import { failedQuery, filledText } from "../templates.js";
import type { Note } from "../types.js";
import type { Entry } from "./entries.js";

const MAX_MISSES_OF_A_KIND = 3;

/** One action on one name, or on none. */
export interface Need {
  readonly action: string;
  readonly name: string | undefined;
  readonly question: Question;
}

/** Probes that grant everything: one alone, and one beside each exclusion of the user's roles. */
export interface Blockers {
  readonly server: Probe;
  readonly exclusions: readonly { readonly probe: Probe; readonly note: Note }[];
}

export function probeBlockers({ roles, probes }: Context, { remote }: Question): Blockers {
  const indices = [{ ...FULL_GRANT, clusters: remote === undefined ? undefined : [ANY_NAME] }];
  const exclusions = roles.flatMap((role) =>
    role.indexExclusions.map((exclusion) => {
      const what = `${quoteList(exclusion.privileges.map(({ name }) => name))} on ${patternList(exclusion.names)}`;
      return {
        probe: probes.add({ indices, indexExclusions: [exclusion] }),
        note: noteOn(
          role,
          exclusion.place,
          "excluded",
          `role \`${role.name}\` excludes ${what}, which overrides every grant`,
        ),
      };
    }),
  );
  return { server: probes.add({ indices }), exclusions };
}

/** Empty when the need is met. */
export function unmetNeed(context: Context, entries: readonly Entry[], blockers: Blockers, need: Need): Note[] {
  const { question } = need;
  if (!blockers.server(question).allowed) return [deniedToAll(context, need)];
  const excluded = blockers.exclusions.filter(({ probe }) => !probe(question).allowed).map(({ note }) => note);
  if (excluded.length > 0) return excluded;
  if (entries.some((entry) => entry.grants(question))) {
    const matching = entries.filter((entry) => entry.patternFor(question));
    return matching.flatMap(({ role, grant }) => failedQuery(role, grant, context.user, roleNames(context)));
  }

  const covering = entries.flatMap((entry) => coversName(context, entry, need));
  const elsewhere = entries
    .filter((entry) => entry.privilegeFor(question) && !entry.patternFor(question))
    .map((entry) => ({ entry, nearness: nearness(entry.grant.names, need.name ?? "") }))
    .sort((a, b) => b.nearness - a.nearness)
    .map(({ entry }) => grantedElsewhere(context, entry, need));
  const kinds = [remoteInLocalNames(context, need), covering, elsewhere];
  const misses = kinds.flatMap((notes) => notes.slice(0, MAX_MISSES_OF_A_KIND));
  if (misses.length > 0) return misses;
  const where = question.remote === undefined ? "" : " in `remote_indices`";
  const message = noRoleThat(context, `grants \`${need.action}\` on any index${where}`);
  return [{ code: "no-grant", message, help: adviceOn(context, need.action, need.name, question.remote) }];
}

/** Such a pattern worked in old releases, and now matches nothing. */
function remoteInLocalNames({ roles }: Context, { question, name }: Need): Note[] {
  if (question.remote === undefined) return [];
  const isMeant = ({ text, syntax }: Pattern): boolean =>
    text.includes(":") && matches(syntax, `${question.remote}:${name}`);
  return roles.flatMap((role) => {
    const local = role.indices.filter(({ clusters }) => clusters === undefined);
    return local
      .flatMap(({ names }) => names.filter(isMeant))
      .map(({ text, place }) => {
        const message = `role \`${role.name}\` lists \`${text}\` under \`indices\`, but only \`remote_indices\` counts for a remote cluster`;
        const help = `add a \`remote_indices\` entry with \`clusters: [${question.remote}]\` and the pattern without its prefix`;
        return noteOn(role, place, "remote-in-local-names", message, help);
      });
  });
}

function deniedToAll({ model }: Context, need: Need): Note {
  const { protectedActions, singleFilterActions } = model.switches;
  const denied = `\`${need.action}\` on ${nameOf(need)} is denied to every user`;
  if (matches(protectedActions, need.action)) {
    return {
      code: "protected-index",
      message: `${denied}: the server protects its security index and its system indices`,
    };
  }
  if (matches(singleFilterActions, need.action)) {
    return { code: "filtered-aliases", message: `${denied}: the index has more than one filtered alias` };
  }
  return { code: "no-grant", message: denied };
}

/** For an entry whose pattern matches the name, says which other part of it does not fit. */
function coversName(context: Context, entry: Entry, need: Need): Note[] {
  const { role, grant } = entry;
  const { question, action } = need;
  const pattern = entry.patternFor(question);
  if (!pattern) return [];
  const privileges = quoteList(grant.privileges.map(({ name }) => name)) || "nothing";
  const grants = `role \`${role.name}\` grants ${privileges} on \`${pattern.text}\``;
  const note = (code: string, rest: string, help?: string): Note[] => [
    noteOn(role, pattern.place, code, `${grants}, ${rest}`, help),
  ];

  if (!entry.privilegeFor(question)) {
    const help = adviceOn(context, action, need.name, question.remote);
    const isPlainOnly = grant.privileges.some(
      (each) => each.plainIndexActions && matches(each.plainIndexActions, action),
    );
    if (!isPlainOnly) return note("wrong-action", `which does not include \`${action}\``, help);
    return note("wrong-action", `which includes \`${action}\` only on ordinary indices, not on a data stream`, help);
  }
  if (!entry.reachesName(question)) {
    const help = "add `allow_restricted_indices: true` to the entry";
    return note("restricted-index", `but ${nameOf(need)} is a restricted index`, help);
  }
  if (!entry.hasTypes(question)) return note("wrong-type", `but only for the types ${patternList(grant.types ?? [])}`);
  return note("wrong-cluster", `but only in the clusters ${patternList(grant.clusters ?? [])}`);
}

/** For an entry that has the action, but whose patterns do not match the name. */
function grantedElsewhere(context: Context, { role, grant }: Entry, need: Need): Note {
  const { user } = context;
  const names = roleNames(context);
  for (const { text, syntax, place } of grant.names) {
    const missing = variablesIn(syntax).find(({ value }) => renderVariable(value, user, names) === undefined);
    if (!missing) continue;
    const message = `role \`${role.name}\` grants it on \`${text}\`, but the user has no \`${missing.name}\``;
    return noteOn(role, place, "missing-variable", message);
  }
  const message = `role \`${role.name}\` grants \`${need.action}\` on ${patternList(grant.names)}, not on ${nameOf(need)}`;
  const filled = grant.names.flatMap((pattern) => {
    const text = filledText(pattern, user, names);
    return text === undefined ? [] : [`\`${pattern.text}\` is \`${text}\``];
  });
  const help = filled.length === 0 ? undefined : `for this user, ${filled.join(" and ")}`;
  return noteOn(role, grant.names[0]?.place ?? grant.place, "wrong-index", message, help);
}

function roleNames({ roles }: Context): string[] {
  return roles.map(({ name }) => name);
}

/** The longest start that a pattern shares with the name. */
function nearness(patterns: readonly Pattern[], name: string): number {
  return patterns.reduce((longest, { text }) => {
    let length = 0;
    while (length < name.length && text[length] === name[length]) length++;
    return Math.max(longest, length);
  }, 0);
}

function patternList(patterns: readonly Pattern[]): string {
  return quoteList(patterns.map(({ text }) => text));
}

function nameOf({ name }: Need): string {
  return name === undefined ? "all indices" : `\`${name}\``;
}
