// An entry that lifts another's document or field restriction for the users who hold both. The patterns suggest
// suspects; the evaluator then answers one search with the restricted entry alone, and again with both.

import type { Access, Question } from "../../bindings/types.js";
import type { IndexGrant, Model, Role } from "../../compiler/model.js";
import { ANY_STRING, complement, union } from "../../compiler/patterns/syntax.js";
import { constantTemplate } from "../../compiler/templates/constant.js";
import { readableFields } from "../fields.js";
import { RoleProbes } from "../probe.js";
import { fileAndLine } from "../words.js";
import { Holders } from "./holders.js";
import type { Lint } from "./lint.js";
import { plainName, sharedName } from "./overlap.js";
import { privilegeWith, type Restriction, restrictionsOf, SEARCH } from "./restrictions.js";

/** A restriction gets one finding, so a few suspects are enough. */
const MAX_SUSPECTS = 3;
/** Stands in for real queries, which may need values that the made-up user lacks. */
const SOME_QUERY = constantTemplate('{"term":{"a":"b"}}');

interface Entry {
  readonly role: Role;
  readonly grant: IndexGrant;
  readonly restrictions: readonly Restriction[];
}

interface Suspect {
  readonly entry: Entry;
  readonly index: string;
  readonly lifts: () => boolean;
}

export const liftedRestrictions: Lint = (model, found) => {
  const holders = new Holders(model);
  const probes = new RoleProbes(model, { username: "someone" });
  const entries = new Map<Role, Entry[]>();
  const cases: { victim: Entry; restriction: Restriction; suspects: Suspect[] }[] = [];
  // Nobody is surprised that an administrator sees everything, or by a built-in role that nobody is given.
  const strangers = model.roles.filter((role) => !isAdministrator(role) && (!role.builtIn || holders.isMapped(role)));

  function entriesOf(role: Role): Entry[] {
    const local = (): IndexGrant[] => role.indices.filter(({ clusters }) => !clusters);
    const known = entries.get(role) ?? local().map((grant) => ({ role, grant, restrictions: restrictionsOf(grant) }));
    entries.set(role, known);
    return known;
  }

  function suspectsFor(victim: Entry, restriction: Restriction): Suspect[] {
    const suspects: Suspect[] = [];
    for (const role of new Set([...holders.companionsOf(victim.role), ...strangers])) {
      for (const entry of entriesOf(role)) {
        const index = mayLift(model, entry, victim, restriction)
          ? sharedName(victim.grant.names, entry.grant.names)
          : undefined;
        if (index === undefined || !holders.mayHoldBoth(victim.role, role)) continue;
        suspects.push({ entry, index, lifts: trial(probes, victim.grant, entry.grant, restriction, index) });
        if (suspects.length === MAX_SUSPECTS) return suspects;
      }
    }
    return suspects;
  }

  return {
    role(role) {
      for (const victim of entriesOf(role)) {
        for (const restriction of victim.restrictions)
          cases.push({ victim, restriction, suspects: suspectsFor(victim, restriction) });
      }
    },
    finish() {
      for (const { victim, restriction, suspects } of cases) {
        const lifter = suspects.find(({ lifts }) => lifts());
        if (!lifter) continue;
        const { role, grant } = lifter.entry;
        const where = role.builtIn ? "built in" : fileAndLine(grant.place);
        const what = `the ${restriction.kind} of role \`${victim.role.name}\` on \`${lifter.index}\``;
        const message =
          role === victim.role
            ? `another entry of the same role (${where}) lifts ${what}`
            : `role \`${role.name}\` (${where}) lifts ${what} for users who hold both`;
        found(
          restriction.place,
          "lifted-restriction",
          message,
          "restrict that entry too, or keep it off these indices or users",
        );
      }
    },
  };
};

function isAdministrator({ indices }: Role): boolean {
  const isEverywhere = ({ names }: IndexGrant): boolean => names.some(({ syntax }) => syntax === ANY_STRING);
  return indices.some((grant) => isEverywhere(grant) && privilegeWith(grant, ["indices:admin/delete"]));
}

function mayLift({ switches }: Model, other: Entry, victim: Entry, { kind }: Restriction): boolean {
  const { grant } = other;
  // Once any entry hides a field, the lists of shown fields no longer count.
  if (kind === "field restriction" && grant.fields?.hidden && !victim.grant.fields?.hidden) return true;
  if (!switches.unrestrictedGrantLifts || other.restrictions.some((each) => each.kind === kind)) return false;
  const sharesPool = grant.pool !== undefined && grant.pool === victim.grant.pool;
  return !switches.restrictionsFollowAction || sharesPool || privilegeWith(grant, [SEARCH]) !== undefined;
}

/** Adds the probes now, and gives the function that asks them. */
function trial(
  probes: RoleProbes,
  victim: IndexGrant,
  other: IndexGrant,
  { kind }: Restriction,
  index: string,
): () => boolean {
  const grants = [victim, other].map((grant) => ({
    ...grant,
    query: grant.query && { ...grant.query, template: SOME_QUERY },
  }));
  const alone = probes.add({ indices: [grants[0]] });
  const together = probes.add({ indices: grants });
  const withheld =
    kind === "field mask"
      ? union((victim.maskedFields ?? []).map(({ syntax }) => syntax))
      : complement(readableFields(victim.fields));
  const field = kind === "document query" ? undefined : plainName(withheld, readableFields(other.fields));
  const question: Question = { action: SEARCH, indices: [index], fields: field === undefined ? [] : [field] };

  const isOpen = ({ queries, fields = [], masked = [] }: Access): boolean =>
    kind === "document query" ? queries === undefined : fields.length > masked.length;
  return () => {
    const [before, after] = [alone, together].map((probe) => probe(question).access?.[index]);
    return before !== undefined && after !== undefined && !isOpen(before) && isOpen(after);
  };
}
