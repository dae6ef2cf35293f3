// Lays an explanation out as cards in four columns: the user, mappings, roles and grants.

import type { Explanation } from "../../../analysis/index.js";
import type { Grant, HeldRole, Note } from "../../../analysis/internal.js";
import type { User } from "../../../bindings/index.js";
import type { Place } from "../../../compiler/internal.js";
import type { Tone } from "../ui/dom.js";

export interface Card {
  readonly title: string;
  /** With code in backticks. */
  readonly lines: readonly string[];
  readonly tone: Tone;
  /** It shows something that nearly matched. */
  readonly missed?: boolean;
  readonly place?: Place;
  /** The cards that lead to it. */
  readonly from: readonly Card[];
}

export type Graph = Record<"User" | "Mappings" | "Roles" | "Grants", Card[]>;

const NEAR_MAPPINGS = new Map([
  ["case-differs", "differs only in case"],
  ["disabled-mapping", "matches, but is disabled"],
  ["one-condition-short", "fails by one condition"],
]);
const NEAR_GRANTS = new Map([
  ["wrong-action", "grants other actions here"],
  ["wrong-index", "grants it on other indices"],
  ["wrong-level", "grants it at the wrong level"],
  ["wrong-type", "grants other document types"],
  ["wrong-user", "grants other users"],
  ["restricted-index", "leaves out restricted indices"],
  ["missing-variable", "needs a value that the user lacks"],
  ["failed-query", "its query cannot be filled in"],
  ["excluded", "excludes it"],
]);

export function toGraph(user: User, { roles, checks, misses }: Explanation): Graph {
  const grants = checks.flatMap((check) => check.grants);
  const granting = new Set(grants.map(({ role }) => role));
  const toneOf = (names: readonly string[]): Tone => (names.some((name) => granting.has(name)) ? "good" : "plain");

  const memberships = [...(user.groups ?? []), ...(user.backend_roles ?? [])].map((name) => `in \`${name}\``);
  const userCard: Card = { title: user.username ?? user.dn ?? "", lines: memberships, tone: "plain", from: [] };

  const mappingKey = ({ name, place }: HeldRole["mappings"][number]): string => JSON.stringify([name, place]);
  const mappingCards = new Map<string, Card>();
  for (const mapping of roles.flatMap((role) => role.mappings)) {
    const key = mappingKey(mapping);
    const given = roles
      .filter((role) => role.mappings.some((each) => mappingKey(each) === key))
      .map(({ name }) => name);
    const lines = mapping.conditions.map(({ message }) => message);
    mappingCards.set(key, { title: mapping.name, lines, tone: toneOf(given), place: mapping.place, from: [userCard] });
  }

  const roleCards = new Map<string, Card>();
  for (const { name, defined, place, direct, mappings } of roles) {
    const lines = [
      { policy: [], "built-in": ["built in"], nowhere: ["not defined"] }[defined],
      direct ? ["given directly"] : [],
    ].flat();
    const from = [
      ...(direct ? [userCard] : []),
      ...mappings.flatMap((each) => mappingCards.get(mappingKey(each)) ?? []),
    ];
    roleCards.set(name, { title: name, lines, tone: defined === "nowhere" ? "idle" : toneOf([name]), place, from });
  }

  const notes = checks.flatMap((check) => check.notes);
  const grantCards = [...roleCards].flatMap(([name, card]) => [
    ...grants.filter(({ role }) => role === name).map((grant) => grantCard(grant, card)),
    ...notes.filter(({ role }) => role === name).flatMap((note) => nearGrantCard(note, card)),
  ]);

  return {
    User: [userCard],
    Mappings: [...mappingCards.values(), ...misses.flatMap((note) => nearMappingCard(note, userCard))],
    Roles: [...roleCards.values()],
    Grants: [...new Map(grantCards.map((card) => [grantKey(card), card])).values()],
  };
}

/** Several actions of one question are often granted by the same entry. */
function grantKey({ title, lines, place, from }: Card): string {
  return JSON.stringify([title, lines, place, from[0].title]);
}

function grantCard({ privilege, pattern, place }: Grant, role: Card): Card {
  const where = pattern ? `on \`${pattern.text}\`` : "on the cluster";
  return {
    title: privilege?.text ?? "run as",
    lines: [where],
    tone: "good",
    place: pattern?.place ?? place,
    from: [role],
  };
}

function nearGrantCard({ code, place }: Note, role: Card): Card[] {
  const title = NEAR_GRANTS.get(code);
  return title
    ? [{ title, lines: [], tone: code === "excluded" ? "bad" : "warning", missed: true, place, from: [role] }]
    : [];
}

function nearMappingCard({ code, mapping = "", place }: Note, user: Card): Card[] {
  const reason = NEAR_MAPPINGS.get(code);
  return reason ? [{ title: mapping, lines: [reason], tone: "warning", missed: true, place, from: [user] }] : [];
}
