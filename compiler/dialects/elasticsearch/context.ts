// What the readers of a role's parts share.

import type { Report } from "../../sources/report.js";
import { FieldReader } from "./fields.js";
import { PrivilegeReader } from "./privileges.js";

export interface Context {
  readonly report: Report;
  readonly privileges: PrivilegeReader;
  readonly fields: FieldReader;
}

export function createContext(report: Report): Context {
  return { report, privileges: new PrivilegeReader(report), fields: new FieldReader(report) };
}
