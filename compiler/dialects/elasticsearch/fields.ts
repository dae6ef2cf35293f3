// Reads field-level security. An entry shows what it grants and every name that starts with `_`, apart from `except`.

import { isSubset } from "../../automata/language.js";
import type { Place } from "../../diagnostics.js";
import type { FieldRule, Pattern } from "../../model.js";
import { ANY_STRING, complement, intersection, literal, type Syntax, sequence, union } from "../../patterns/syntax.js";
import type { MapNode } from "../../sources/document.js";
import { entryOf, expectKeys, expectMap, get, isAbsent, required, type Text } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { reportingErrors } from "../pattern-errors.js";
import { anyOf, readPattern } from "./patterns.js";
import { strictStrings } from "./values.js";

const METADATA_FIELDS = sequence([literal("_"), ANY_STRING]);

/** One for each policy: roles repeat their field lists, and comparing two lists builds automata. */
export class FieldReader {
  readonly #report: Report;
  /** By the lists as written. Lists with an error are left out, so that each use of them is reported. */
  readonly #shown = new Map<string, Syntax>();

  constructor(report: Report) {
    this.#report = report;
  }

  /** Undefined when the index entry shows every field. */
  read(entry: MapNode, allowsLegacyList: boolean): FieldRule | undefined {
    const report = this.#report;
    const legacy = entryOf(entry, "fields");
    if (legacy !== undefined && !allowsLegacyList) {
      const help = "write `field_security: {grant: [...]}`";
      report.error(legacy.place, "legacy-fields", "`fields` is no longer accepted here", help);
    }
    const security = expectMap(get(entry, "field_security"), "`field_security`", report);
    if (security !== undefined) {
      expectKeys(security, ["grant", "except"], "`field_security`", report);
      if (legacy !== undefined)
        report.error(legacy.place, "legacy-fields", "this entry has both `fields` and `field_security`", "keep one");
      const grant = required(
        security,
        "grant",
        "`field_security`",
        report,
        'to start from all fields, add `grant: ["*"]`',
      );
      const except = strictStrings(get(security, "except"), "`except`", report);
      return grant && this.#rule(strictStrings(grant, "`grant`", report), except, security.place);
    }
    if (legacy === undefined || isAbsent(legacy.value)) return undefined;
    return this.#rule(strictStrings(legacy.value, "`fields`", report), [], legacy.place);
  }

  #rule(grantTexts: readonly Text[], exceptTexts: readonly Text[], place: Place): FieldRule | undefined {
    const grant = grantTexts.map((text) => readPattern(text, this.#report));
    const except = exceptTexts.map((text) => readPattern(text, this.#report));
    const key = JSON.stringify([grant, except].map((patterns) => patterns.map(({ text }) => text)));
    const shown = this.#shown.get(key) ?? reportingErrors(place, this.#report, () => this.#subtract(grant, except));
    if (shown === undefined) return undefined;
    this.#shown.set(key, shown);
    return shown === ANY_STRING ? undefined : { shown, written: [...grant, ...except], place };
  }

  #subtract(grant: readonly Pattern[], except: readonly Pattern[]): Syntax | undefined {
    const granted = union([anyOf(grant), METADATA_FIELDS]);
    const strays = granted === ANY_STRING || isSubset(anyOf(except), granted) ? [] : except;
    for (const { text, syntax, place } of strays) {
      if (isSubset(syntax, granted)) continue;
      const message = `\`${text}\` in \`except\` matches fields that \`grant\` does not`;
      this.#report.error(
        place,
        "except-outside-grant",
        message,
        "narrow it or remove it; fields that are not granted are hidden anyway",
      );
    }
    if (strays.length > 0) return undefined;
    const shown = intersection([granted, complement(anyOf(except))]);
    // Only a pattern that starts with a wildcard or is a regexp can cover every first character.
    const mayShowAll = grant.some(({ text }) => /^[*?/]/.test(text));
    return mayShowAll && isSubset(ANY_STRING, shown) ? ANY_STRING : shown;
  }
}
