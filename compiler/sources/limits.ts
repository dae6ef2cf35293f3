// The budgets of a source file.

/** In bytes, or in characters for a file that is given as text. */
export const MAX_FILE_SIZE = 64 * 1024 * 1024;

/** Line breaks and the signs `,:-?[{`. Every value needs one, so this bounds what a parser builds before it starts. */
export const MAX_MARKS = 4_000_000;

/** Lists and maps within each other. A rule takes two levels, and rules go 100 deep. */
export const MAX_NESTING = 256;

/** Files within files, as a Secret's keys are within a manifest. */
export const MAX_WRAPPERS = 8;

/** How often a shell script may set a variable, or copy one into a subshell. */
export const MAX_SCRIPT_ASSIGNMENTS = 1_000_000;

/** The values that the aliases of one YAML file stand for, all together. */
export const MAX_ALIASED_VALUES = 1_000_000;

/** The characters of those values. */
export const MAX_ALIASED_TEXT = MAX_FILE_SIZE;
