// A subject, as the evaluator sees it: the grants of a list of roles, without repeats.
//
// | grant count | unindexed count | parts | variables | grants ... 0 0 0 | unindexed grants ... | variables ... |
//
// `users/subject-ring.ts` writes subjects, and this file reads the current one.

import { REFUSED_VARIABLE, SHARED_GRANT_COUNT, UNUSABLE_VALUE } from "../layout";
import { holdsWord } from "../runtime/bytes";
import { refuse } from "../runtime/host";
import { wordAt } from "./scratch";

export const GRANT_COUNT = 0;
export const UNINDEXED_COUNT = 4;
export const PARTS = 8;
/** The address of a word for each variable, which is `MISSING`, `UNUSABLE_VALUE` or the address of its length and bytes. */
export const VARIABLES = 12;
export const FIRST_GRANT = 16;
/** Lets `holdsWord` read whole vectors. Grant 0 is everyone's anyway. */
export const PADDING: u32 = 3;

export const MISSING: u32 = 0;

/** The subject that the current question is about. */
export let current: u32 = 0;

export function useSubject(subject: u32): void {
  current = subject;
}

export function variableAt(variable: u32): u32 {
  const variables = load<u32>(current, VARIABLES);
  const value = variables === MISSING ? MISSING : wordAt(variables, variable);
  if (value === <u32>UNUSABLE_VALUE) refuse(REFUSED_VARIABLE);
  return value;
}

export function parts(): u32 {
  return load<u32>(current, PARTS);
}

export function grantCount(): u32 {
  return load<u32>(current, GRANT_COUNT);
}

export function grantAt(position: u32): u32 {
  return wordAt(current + FIRST_GRANT, position);
}

export function unindexedCount(): u32 {
  return load<u32>(current, UNINDEXED_COUNT);
}

export function unindexedGrantAt(position: u32): u32 {
  return grantAt(grantCount() + PADDING + position);
}

export function holdsGrant(grant: u32): bool {
  return grant < <u32>SHARED_GRANT_COUNT || inline.always(holdsWord(current + FIRST_GRANT, grantCount(), grant));
}
