// Says why an action on a name is refused: something vetoes it, or each entry falls short in some part.

import { type Question, RolecastError } from "../../../bindings/index.js";
import { renderQuery, renderVariable } from "../../../bindings/internal.js";
import { matches, type Pattern } from "../../../compiler/internal.js";
import { ANY_NAME, FULL_GRANT, type Probe } from "../../model/probe.js";
import { variablesIn } from "../../model/variables.js";
import { quoteList } from "../../words.js";
import { type Context, noteOn } from "../context.js";
import { narrowestAdvice } from "../narrowest.js";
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
export interface Vetoes {
  readonly server: Probe;
  readonly exclusions: readonly { readonly probe: Probe; readonly note: Note }[];
}

export function probeVetoes({ roles, probes }: Context, { remote }: Question): Vetoes {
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
          `role \`${role.name}\` excludes ${what}, whatever others grant`,
        ),
      };
    }),
  );
  return { server: probes.add({ indices }), exclusions };
}

/** Empty when the need is met. */
export function unmetNeed(context: Context, entries: readonly Entry[], vetoes: Vetoes, need: Need): Note[] {
  const { question } = need;
  if (!vetoes.server(question).allowed) return [refusedToAll(context, need)];
  const excluded = vetoes.exclusions.filter(({ probe }) => !probe(question).allowed).map(({ note }) => note);
  if (excluded.length > 0) return excluded;
  if (entries.some((entry) => entry.grants(question))) {
    return entries.filter((entry) => entry.patternFor(question)).flatMap((entry) => failedQuery(context, entry));
  }

  const covering = entries.flatMap((entry) => coversName(context, entry, need));
  const elsewhere = entries
    .filter((entry) => entry.privilegeFor(question) && !entry.patternFor(question))
    .map((entry) => ({ entry, nearness: nearness(entry.grant.names, need.name ?? "") }))
    .sort((a, b) => b.nearness - a.nearness)
    .map(({ entry }) => grantedElsewhere(context, entry, need));
  const misses = [covering, elsewhere].flatMap((notes) => notes.slice(0, MAX_MISSES_OF_A_KIND));
  if (misses.length > 0) return misses;
  const message = `no role of the user has \`${need.action}\` on any index, or anything on ${nameOf(need)}`;
  return [{ code: "no-grant", message, help: narrowestAdvice(context.model, need.action, need.name) }];
}

function refusedToAll({ model }: Context, need: Need): Note {
  const { protectedActions, singleFilterActions } = model.switches;
  const refused = `\`${need.action}\` on ${nameOf(need)} is refused whatever the roles`;
  if (matches(protectedActions, need.action)) {
    return { code: "protected-index", message: `${refused}: the security configuration's own index is protected` };
  }
  if (matches(singleFilterActions, need.action)) {
    return { code: "filtered-aliases", message: `${refused}: the index has more than one filtered alias` };
  }
  return { code: "no-grant", message: refused };
}

function failedQuery({ user, roles }: Context, { role, grant }: Entry): Note[] {
  if (!grant.query) return [];
  try {
    const names = roles.map(({ name }) => name);
    renderQuery(grant.query.template, user, names);
    return [];
  } catch (error) {
    if (!(error instanceof RolecastError)) throw error;
    return [noteOn(role, grant.query.place, "failed-query", `role \`${role.name}\`: ${error.message}`)];
  }
}

function coversName({ model }: Context, entry: Entry, need: Need): Note[] {
  const { role, grant } = entry;
  const { question, action } = need;
  const pattern = entry.patternFor(question);
  if (!pattern) return [];
  const covers = `role \`${role.name}\` covers ${nameOf(need)} by \`${pattern.text}\``;
  const note = (code: string, but: string, help?: string): Note[] => [
    noteOn(role, pattern.place, code, `${covers}, but ${but}`, help),
  ];

  if (!entry.privilegeFor(question)) {
    const privileges = quoteList(grant.privileges.map(({ name }) => name)) || "nothing";
    return note(
      "wrong-action",
      `grants ${privileges} there, without \`${action}\``,
      narrowestAdvice(model, action, need.name),
    );
  }
  if (!entry.reachesName(question)) {
    return note("restricted-index", "the index is restricted", "the entry needs `allow_restricted_indices: true`");
  }
  if (!entry.hasTypes(question)) return note("wrong-type", `only for the types ${patternList(grant.types ?? [])}`);
  return note("wrong-cluster", `only on the clusters ${patternList(grant.clusters ?? [])}`);
}

function grantedElsewhere({ user, roles }: Context, { role, grant }: Entry, need: Need): Note {
  const roleNames = roles.map(({ name }) => name);
  for (const { text, syntax, place } of grant.names) {
    const missing = variablesIn(syntax).find(({ value }) => renderVariable(value, user, roleNames) === undefined);
    if (!missing) continue;
    const message = `role \`${role.name}\` grants it on \`${text}\`, but the user has no \`${missing.name}\``;
    return noteOn(role, place, "missing-variable", message);
  }
  const message = `role \`${role.name}\` has \`${need.action}\` on ${patternList(grant.names)}, not on ${nameOf(need)}`;
  return noteOn(role, grant.names[0]?.place ?? grant.place, "wrong-index", message);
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
