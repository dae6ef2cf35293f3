// Reads bytecode back as plain data, for people to look at. It checks nothing: load the bytecode first.

import * as layout from "../../assembly/layout.js";
import { SECTIONS } from "./sections.js";

export interface BytecodeListing {
  readonly formatVersion: number;
  readonly checksum: number;
  readonly bytes: number;
  readonly dialect: string;
  /** Such as `Elasticsearch 8.19`. Bytecode of format 1 does not say. */
  readonly release?: string;
  /** By role id. */
  readonly roles: readonly string[];
  readonly sections: readonly { name: string; offset: number; count: number; bytes: number }[];
  readonly matchers: readonly MatcherListing[];
  readonly automata: readonly { id: number; states: number; byteClasses: number; outputs: number; bytes: number }[];
  /** A mapping that is only a choice of values has no rule nodes: its field's matcher gives the roles. */
  readonly rules: readonly RuleListing[];
}

export interface MatcherListing {
  /** What it matches, such as `index names` or `groups (normal form)`. */
  readonly subject: string;
  readonly literals: number;
  readonly prefixes: number;
  readonly suffixes: number;
  /** Automata and patterns under NFA simulation that run on the whole text. */
  readonly scans: number;
}

export interface RuleListing {
  readonly id: number;
  readonly op: "atom" | "any" | "all" | "not";
  /** These are the rule's children or, for an atom, the mappings that it triggers. */
  readonly links: readonly number[];
  /** For the root of a mapping. */
  readonly roles: readonly string[];
}

const RULE_OPS = ["atom", "any", "all", "not"] as const;

const FIELD_MATCHERS = [
  [layout.FIELD_TEXTS, ""],
  [layout.FIELD_FOLDED, " (any case)"],
  [layout.FIELD_NORMAL, " (normal form)"],
  [layout.FIELD_SUBTREES, " (subtrees as text)"],
  [layout.FIELD_SCALARS, " (numbers, booleans, null)"],
] as const;

export function describeBytecode(bytecode: Uint8Array): BytecodeListing {
  const view = new DataView(bytecode.buffer, bytecode.byteOffset, bytecode.length);
  const word = (offset: number): number => view.getUint32(offset, true);
  const list = (offset: number): number[] => Array.from({ length: word(offset) }, (_, i) => word(offset + 4 + i * 4));
  const bytes = (offset: number): Uint8Array => bytecode.subarray(offset + 4, offset + 4 + word(offset));

  const sections = SECTIONS.map(({ name, recordSize }, section) => {
    const count = word(layout.HEADER_SECTIONS + section * 8 + 4);
    return { name, offset: word(layout.HEADER_SECTIONS + section * 8), count, bytes: count * recordSize };
  });
  const field = (section: number, id: number, offset: number): number =>
    word(sections[section].offset + id * SECTIONS[section].recordSize + offset);
  const idsOf = (section: number): number[] => Array.from({ length: sections[section].count }, (_, id) => id);
  const setting = (offset: number): number => field(layout.SETTINGS, 0, offset);
  const text: layout.PolicyText = JSON.parse(new TextDecoder().decode(bytes(setting(layout.SETTINGS_TEXT))));

  function keyCount(table: number): number {
    const first = field(layout.TABLES, table, layout.TABLE_FIRST_SLOT);
    const slots = Array.from({ length: field(layout.TABLES, table, layout.TABLE_SLOT_COUNT) }, (_, i) => first + i);
    const leadsOn = (slot: number, offset: number): boolean => field(layout.SLOTS, slot, offset) !== layout.EMPTY;
    return slots.filter((slot) => leadsOn(slot, layout.SLOT_HITS) || leadsOn(slot, layout.SLOT_SCANS)).length;
  }

  const matcherIds: (readonly [string, number])[] = [
    ["index names", setting(layout.SETTINGS_INDEX_MATCHER)],
    ["index names (built-in roles)", setting(layout.SETTINGS_BUILT_IN_MATCHER)],
    ["actions", setting(layout.SETTINGS_ACTION_MATCHER)],
    ...text.fields.flatMap(({ name }, id) =>
      FIELD_MATCHERS.map(([offset, form]) => [name + form, field(layout.FIELDS, id, offset)] as const),
    ),
  ];
  const matchers = matcherIds
    .filter(([, id]) => id !== layout.NONE)
    .map(([subject, id]) => ({
      subject,
      literals: keyCount(field(layout.MATCHERS, id, layout.MATCHER_LITERALS)),
      prefixes: keyCount(field(layout.MATCHERS, id, layout.MATCHER_PREFIXES)),
      suffixes: keyCount(field(layout.MATCHERS, id, layout.MATCHER_SUFFIXES)),
      scans: word(field(layout.MATCHERS, id, layout.MATCHER_SCANS)),
    }));

  const automata = idsOf(layout.DFAS).map((id) => {
    const tables = [layout.DFA_CLASSES, layout.DFA_ROWS, layout.DFA_OUTPUTS];
    const [classes, rows, outputs] = tables.map((offset) => bytes(field(layout.DFAS, id, offset)));
    return {
      id,
      states: Math.min(rows.length >> field(layout.DFAS, id, layout.DFA_ROW_SHIFT), outputs.length / 4),
      byteClasses: new Set(classes).size,
      outputs: field(layout.DFAS, id, layout.DFA_OUTPUT_COUNT) - 1,
      bytes: classes.length + rows.length + outputs.length,
    };
  });

  const rules = idsOf(layout.RULES).map((id) => ({
    id,
    op: RULE_OPS[field(layout.RULES, id, layout.RULE_OP)],
    links: list(field(layout.RULES, id, layout.RULE_LINKS)),
    roles: list(field(layout.RULES, id, layout.RULE_OUTCOMES)).map((outcome) => text.roles[outcome] ?? "(template)"),
  }));

  return {
    formatVersion: word(layout.HEADER_VERSION),
    checksum: word(layout.HEADER_CHECKSUM),
    bytes: bytecode.length,
    dialect: text.dialect,
    release: text.release,
    roles: text.roles,
    sections,
    matchers,
    automata,
    rules,
  };
}
