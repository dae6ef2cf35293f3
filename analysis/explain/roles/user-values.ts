// Says what a user actually has in the fields that a mapping's rule tests.

import type { User } from "../../../bindings/index.js";
import { own } from "../../../bindings/internal.js";
import { type Field, nearest, type Rule } from "../../../compiler/internal.js";
import { type FieldTest, fieldTestsIn } from "../../mapping-rules/parts.js";
import { quoteList, writtenValue } from "../../words.js";

/** "the user's `groups` has `day`, and the user has no `realm.name`" */
export function describeUserValues(rule: Rule, user: User): string {
  const fields = new Map(testsWithValues(rule).map(({ field }) => [field.name, field]));
  const phrases = Array.from(fields.values(), (field) => {
    const values = valuesOf(field, user);
    if (values.length === 0) return `the user has no \`${field.name}\``;
    const isList = field.source === "groups" || field.source === "backend_roles";
    return `the user's \`${field.name}\` ${isList ? "has" : "is"} ${quoteList(values)}`;
  });
  return phrases.join(", and ");
}

/** A hint where the user's value contains the wanted one, is only a part of it, or is a typo away from it. */
export function similarValueHint(rule: Rule, user: User): string | undefined {
  const itemsOf = (text: string): string[] => text.split(/[,;=\s[\]"]+/);
  for (const { field, values } of testsWithValues(rule)) {
    for (const wanted of values.map((value) => writtenValue(value).text)) {
      for (const actual of valuesOf(field, user).filter((each) => each !== wanted)) {
        if (itemsOf(actual).includes(wanted))
          return `\`${actual}\` counts as one value, so it does not match \`${wanted}\``;
        if (itemsOf(wanted).includes(actual))
          return `the whole value must match, and \`${actual}\` is only part of \`${wanted}\``;
        if (isTypoOf(actual, wanted)) return `the user has \`${actual}\`, which is nearly the same`;
      }
    }
  }
  return undefined;
}

/** Two DNs of one directory are mostly equal, so it is their first parts that must be alike. */
function isTypoOf(actual: string, wanted: string): boolean {
  const firstValueOf = (text: string): string => text.replace(/^\w+=|,.*/gs, "");
  const isNear = (a: string, b: string): boolean => nearest(a, [b]) !== undefined;
  return isNear(actual, wanted) && isNear(firstValueOf(actual), firstValueOf(wanted));
}

/** Whether the user has any value in a field that the rule tests. */
export function hasTestedField(rule: Rule, user: User): boolean {
  return testsWithValues(rule).some(({ field }) => valuesOf(field, user).length > 0);
}

function testsWithValues(rule: Rule): FieldTest[] {
  return fieldTestsIn(rule).filter(({ values }) => values.length > 0);
}

function valuesOf(field: Field, user: User): string[] {
  const isScalar = (each: unknown): boolean => each != null && typeof each !== "object";
  return [rawValueOf(field, user)].flat().filter(isScalar).map(String);
}

function rawValueOf({ source, paths = [] }: Field, user: User): unknown {
  if (source === "none") return undefined;
  if (source === "metadata") return paths.map((path) => metadataAt(user, path)).find((value) => value != null);
  return source === "realm" ? user.realm?.name : user[source];
}

export function metadataAt({ metadata }: User, path: readonly string[]): unknown {
  const member = (parent: unknown, key: string): unknown =>
    Array.isArray(parent) ? parent[Number(key)] : own(parent, key);
  return own(metadata, path.join(".")) ?? path.reduce(member, metadata);
}
