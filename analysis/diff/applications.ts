// Compares application privileges by the actions that they stand for. A name that the policy does not define for an
// application is compared as a name, since the cluster may define it.

import {
  ANY_STRING,
  APPLICATION_NAMES,
  type ApplicationGrant,
  type ApplicationPrivilege,
  isSubset,
  LimitError,
  literal,
  matches,
  type Pattern,
  type Syntax,
  union,
} from "../../compiler/internal.js";
import { quoteList } from "../words.js";
import { placesOf } from "./evidence/candidates.js";
import type { Witnesses } from "./evidence/witnesses.js";
import type { Comparison, RolePair } from "./model/comparison.js";
import { type KeyTable, keyFrom, NO_MEANING } from "./model/keys.js";
import { type Both, both, distinctBy, otherSide, SIDES, type Side, unmatched } from "./model/sides.js";
import { sampleTexts } from "./samples/texts.js";
import type { Finding } from "./types.js";

type Stored = readonly ApplicationPrivilege[];

/** `actions` is absent for a name that is not defined. */
interface GrantedPrivilege {
  readonly name: string;
  readonly actions?: Syntax;
}

/** Privileges that one side has on an application's resource, and the other has not. */
interface Excess {
  readonly side: Side;
  readonly grant: ApplicationGrant;
  readonly pattern: Pattern;
  readonly application: string;
  readonly resource: string;
  readonly privileges: readonly Uncovered[];
}

/** `action` is one that it has in excess, if the policy says what its actions are. */
interface Uncovered {
  readonly name: string;
  readonly action?: string;
}

const GRANT: KeyTable<ApplicationGrant> = {
  place: NO_MEANING,
  application: ({ application }) => application.text,
  privileges: ({ privileges }) => privileges.map(({ name }) => name),
  resources: ({ resources }) => resources.map(({ text }) => text),
};

const DEFINITION: KeyTable<ApplicationPrivilege> = {
  place: NO_MEANING,
  application: ({ application }) => application,
  name: ({ name }) => name,
  actions: ({ actions }) => actions.map(({ text }) => text),
};

export function diffApplications({ models, pairs }: Comparison, witnesses: Witnesses): Finding[] {
  const stored = both((side): Stored => models[side].vocabulary?.applicationPrivileges ?? []);
  return [...pairs.values()].flatMap((pair): Finding[] => {
    try {
      return distinctBy(
        excessesOf(pair, stored).map((excess) => findingOf(pair, excess, witnesses)),
        ({ message }) => message,
      );
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      const message = `the applications of role \`${pair.name}\` were not compared in full: ${error.message}`;
      return [{ role: pair.name, message, ...placesOf(pair) }];
    }
  });
}

function excessesOf({ roles }: RolePair, stored: Both<Stored>): Excess[] {
  const grants = both((side) => roles[side].applications);
  const changed = unmatched(both((side) => grants[side].map((grant) => ({ grant, key: keyOf(grant, stored[side]) }))));
  const all = [...grants.old, ...grants.new];
  const applications = [
    ...all.map(({ application }) => application.syntax),
    ...[...new Set([...stored.old, ...stored.new].map(({ application }) => application))].map(literal),
  ];
  const resources = all.map((grant) => union(grant.resources.map(({ syntax }) => syntax)));

  function* excessesIn(side: Side, grant: ApplicationGrant, application: string): Generator<Excess> {
    const other = otherSide(side);
    const others = grants[other].filter((each) => matches(each.application.syntax, application));
    for (const pattern of grant.resources) {
      for (const resource of sampleTexts(pattern.syntax, resources)) {
        const reaching = others.filter((each) => each.resources.some(({ syntax }) => matches(syntax, resource)));
        const theirs = reaching.flatMap((each) => privilegesOf(each, application, stored[other]));
        const privileges = privilegesOf(grant, application, stored[side]).flatMap((granted) =>
          uncovered(granted, theirs),
        );
        if (privileges.length > 0) yield { side, grant, pattern, application, resource, privileges };
      }
    }
  }

  return SIDES.flatMap((side) =>
    changed[side].flatMap(({ grant }) =>
      sampleTexts(grant.application.syntax, applications, APPLICATION_NAMES).flatMap((name) => [
        ...excessesIn(side, grant, name),
      ]),
    ),
  );
}

function keyOf(grant: ApplicationGrant, stored: Stored): string {
  const names = grant.privileges.map(({ name }) => name);
  const definitions = stored.filter(({ name }) => names.includes(name)).map((each) => keyFrom(DEFINITION, each));
  return [keyFrom(GRANT, grant), ...definitions].join();
}

function privilegesOf({ privileges }: ApplicationGrant, application: string, stored: Stored): GrantedPrivilege[] {
  return privileges.map(({ name, actions }) => {
    const defined = stored.find((each) => each.application === application && each.name === name);
    return { name, actions: actions ?? (defined && union(defined.actions.map(({ syntax }) => syntax))) };
  });
}

function uncovered({ name, actions }: GrantedPrivilege, others: readonly GrantedPrivilege[]): Uncovered[] {
  const theirs = union(others.flatMap((other) => other.actions ?? []));
  if (actions === undefined) {
    return others.some((other) => other.name === name) || isSubset(ANY_STRING, theirs) ? [] : [{ name }];
  }
  const action = sampleTexts(actions, [theirs]).find((sample) => !matches(theirs, sample));
  return action === undefined ? [] : [{ name, action }];
}

/** `has_privileges` takes patterns, in which these characters would mean something. */
function escaped(text: string): string {
  return text.replace(/^\/|[*?\\]/g, "\\$&");
}

function findingOf(pair: RolePair, excess: Excess, witnesses: Witnesses): Finding {
  const { side, grant, pattern, application, resource, privileges } = excess;
  const effect = side === "new" ? "widens" : "narrows";
  const where = `on \`${pattern.text}\` of application \`${grant.application.text}\``;
  const message = `role \`${pair.name}\` ${side === "new" ? "gains" : "loses"} ${quoteList(privileges.map(({ name }) => name))} ${where}`;
  const resources = [escaped(resource)];
  const words = privileges.flatMap(({ name, action }) => (action === undefined ? [name] : [name, escaped(action)]));
  const asked = words.map((word) => ({
    question: { has_privileges: { application: [{ application, privileges: [word], resources }] } },
  }));
  const witness = witnesses.confirm({ aspect: "access", effect, asked }, { roles: [pair] });
  const common = { role: pair.name, [side]: grant.place };
  if (witness) return { effect, kind: "applications", ...common, message, witness };
  return {
    ...common,
    message: `it may be that ${message}; to be sure, add the response of \`GET _security/privilege\` to the policy`,
  };
}
