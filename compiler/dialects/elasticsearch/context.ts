// What the readers of a role's parts share.

import type { Report } from "../../sources/report.js";
import { FieldReader } from "./fields.js";
import { PrivilegeReader } from "./privileges.js";
import type { Tables } from "./tables.js";

export interface Context {
  readonly tables: Tables;
  readonly report: Report;
  readonly privileges: PrivilegeReader;
  readonly fields: FieldReader;
}

export function createContext(tables: Tables, report: Report): Context {
  return { tables, report, privileges: new PrivilegeReader(tables, report), fields: new FieldReader(report) };
}
