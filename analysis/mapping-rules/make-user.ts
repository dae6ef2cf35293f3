// Builds the smallest user who meets some value tests and fails others. Fields do not depend on each other.

import type { User } from "../../bindings/index.js";
import type { Field } from "../../compiler/internal.js";
import { findValue, type Outcome, type ValueSearch } from "./find-value.js";
import { FieldValue, type ValueTest } from "./value-test.js";

export interface Constraint {
  readonly test: ValueTest;
  readonly holds: boolean;
}

const USUAL_NAME = new FieldValue("someone");
const MISSING = new FieldValue(null);

/** A metadata field is set under the first of its keys, which no other field has first. */
function slotOf({ source, paths }: Field): string {
  return source === "metadata" ? `metadata.${paths?.[0][0]}` : source;
}

function isNeverMissing(source: Field["source"]): boolean {
  return source === "groups" || source === "backend_roles" || source === "username";
}

export class ExampleUser {
  readonly #slots = new Map<string, { field: Field; values: readonly FieldValue[] }>();

  set(field: Field, values: readonly FieldValue[]): void {
    this.#slots.set(slotOf(field), { field, values });
  }

  meets(test: ValueTest): boolean {
    const values = this.#slots.get(slotOf(test.field))?.values ?? defaultValues(test.field.source);
    return values.some((value) => value.meets(test));
  }

  toUser(): User {
    const entries: [string, unknown][] = [["username", USUAL_NAME.value]];
    const metadata: [string, unknown][] = [];
    for (const { field, values: fieldValues } of this.#slots.values()) {
      const { source, paths } = field;
      const values = [...new Set(fieldValues.map(({ value }) => value))];
      if (values.length === 1 && values[0] === null) continue;
      if (source === "metadata") metadata.push([paths?.[0][0] ?? "", values.length === 1 ? values[0] : values]);
      else if (source === "realm") entries.push([source, { name: values[0] }]);
      else if (source !== "groups" && source !== "backend_roles") entries.push([source, values[0]]);
      else if (values.length > 0) entries.push([source, values]);
    }
    if (metadata.length > 0) entries.push(["metadata", Object.fromEntries(metadata)]);
    return Object.fromEntries(entries);
  }
}

function defaultValues(source: Field["source"]): FieldValue[] {
  if (source === "username") return [USUAL_NAME];
  return isNeverMissing(source) ? [] : [MISSING];
}

/** Throws `LimitError`. */
export function makeUser(
  constraints: readonly Constraint[],
  dnSources: ReadonlySet<Field["source"]>,
): Outcome<ExampleUser> {
  const bySlot = new Map<string, { field: Field; required: ValueTest[]; forbidden: ValueTest[] }>();
  for (const { test, holds } of constraints) {
    const slot = bySlot.get(slotOf(test.field)) ?? { field: test.field, required: [], forbidden: [] };
    bySlot.set(slotOf(test.field), slot);
    (holds ? slot.required : slot.forbidden).push(test);
  }

  const user = new ExampleUser();
  let isUnknown = false;
  for (const { field, required, forbidden } of bySlot.values()) {
    const found = valuesFor({ source: field.source, required, forbidden, needsDn: dnSources.has(field.source) });
    if (found.includes("none")) return "none";
    isUnknown ||= found.includes("unknown");
    user.set(
      field,
      found.filter((each) => typeof each !== "string"),
    );
  }
  return isUnknown ? "unknown" : user;
}

function valuesFor(search: ValueSearch): Outcome<FieldValue>[] {
  const { source, required, forbidden } = search;
  if (!required.every((test) => canMeet(source, test))) return ["none"];
  const usual = defaultValues(source);
  const isUsualAllowed = !forbidden.some((test) => usual.some((value) => value.meets(test)));
  if (source === "none") return isUsualAllowed ? usual : ["none"];
  if (required.length === 0 && isUsualAllowed) return usual;

  const isList = source === "groups" || source === "backend_roles" || source === "metadata";
  if (isList) return required.map((test) => findValue({ ...search, required: [test] }));
  return [findValue(search)];
}

/** Only metadata holds numbers and booleans. */
function canMeet(source: Field["source"], { value }: ValueTest): boolean {
  if (value.kind !== "scalar") return source !== "none";
  return source === "metadata" || (value.value === null && !isNeverMissing(source));
}
