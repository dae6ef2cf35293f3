// The bytecode's sections in their order, each with its name and the size of its records.

import * as layout from "../../assembly/layout.js";

export const SECTIONS: readonly { readonly name: string; readonly recordSize: number }[] = [
  { name: "data", recordSize: 4 },
  { name: "settings", recordSize: layout.SETTINGS_SIZE },
  { name: "patterns", recordSize: layout.PATTERN_SIZE },
  { name: "automata", recordSize: layout.DFA_SIZE },
  { name: "scans", recordSize: layout.SCAN_SIZE },
  { name: "slots", recordSize: layout.SLOT_SIZE },
  { name: "tables", recordSize: layout.TABLE_SIZE },
  { name: "matchers", recordSize: layout.MATCHER_SIZE },
  { name: "fields", recordSize: layout.FIELD_SIZE },
  { name: "rules", recordSize: layout.RULE_SIZE },
  { name: "roles", recordSize: layout.ROLE_SIZE },
  { name: "grants", recordSize: layout.GRANT_SIZE },
  { name: "action sets", recordSize: layout.ACTION_SET_SIZE },
  { name: "stored privileges", recordSize: layout.STORED_SIZE },
];
