// What the compiler says about a policy's files, and the error that carries it.

/** A position in a file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A place, and where the text there ends if that is known. `endColumn` is the first column after the text. */
export interface Range extends Place {
  readonly endLine?: number;
  readonly endColumn?: number;
}

export interface Diagnostic extends Range {
  /** Only `lint` gives notes. */
  readonly severity: "error" | "warning" | "note";
  /** Stable, in kebab case, such as `unknown-privilege`. */
  readonly code: string;
  /** One lower-case line, with the offending text in backticks. */
  readonly message: string;
  /** The way out. */
  readonly help?: string;
}

/** A policy that does not compile. `diagnostics` holds every error, and the warnings too. */
export class PolicyError extends Error {
  override readonly name = "PolicyError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    super(errors.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join("\n"));
    this.diagnostics = diagnostics;
  }
}
