// A warning about a question: the answer is right for what was asked, but may not be the one that was wanted.

export interface QuestionWarning {
  readonly code:
    | "not-an-action"
    | "misspelled-action"
    | "unknown-action"
    | "misspelled-role"
    | "unknown-role"
    | "missing-catalog"
    | "missing-body"
    | "denied-for-some-data"
    | "remote-cluster"
    | "no-documents"
    | "overlapping-entries";
  readonly message: string;
  readonly help?: string;
}

/** Writes an option as the reader would type it: `--privilege read` on the command line, `privilege: read` elsewhere. */
export type OptionSyntax = (option: string, value: string) => string;

export const KEY_SYNTAX: OptionSyntax = (option, value) => `${option}: ${value}`;
