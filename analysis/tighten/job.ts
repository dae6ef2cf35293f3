// What every step of `tighten` works from.

import type { CompileOptions } from "../../compiler/index.js";
import type { Role } from "../../compiler/internal.js";
import type { LoggedCheck } from "../audit-log/types.js";
import type { Traffic } from "../replay/traffic.js";
import type { Verifier } from "./verify.js";

export interface Job {
  readonly traffic: Traffic;
  /** The granted checks that count. */
  readonly checks: readonly LoggedCheck[];
  /** The roles through which a check may have been granted. */
  readonly rolesOf: (check: LoggedCheck) => readonly Role[];
  readonly hasCatalog: boolean;
  readonly verifier: Verifier;
  readonly options: CompileOptions & { readonly catalog?: unknown };
}
