// What the page and its worker say to each other.

import type { Explanation } from "../../analysis/index.js";
import type { DecisionRequest, Dialect } from "../../bindings/index.js";
import type { Diagnostic } from "../../compiler/index.js";

export type Files = Record<string, string>;

export type Task =
  | { readonly kind: "compile"; readonly files: Files; readonly dialect?: Dialect; readonly suggest: boolean }
  | { readonly kind: "explain"; readonly request: DecisionRequest };

export type Outcome =
  | {
      readonly kind: "compiled";
      /** Absent when the policy has errors. */
      readonly dialect?: Dialect;
      readonly diagnostics: readonly Diagnostic[];
      readonly suggestion?: DecisionRequest;
    }
  | { readonly kind: "explained"; readonly request: DecisionRequest; readonly explanation: Explanation }
  | { readonly kind: "failed"; readonly message: string };
