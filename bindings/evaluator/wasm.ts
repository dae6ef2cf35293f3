// Makes an instance of the evaluator. `assembly/` documents each export; a `bool` arrives here as 0 or 1.

import { instantiateSync } from "@assemblyscript/loader";
import evaluatorModule from "#wasm";
import { CASE_FOLDED, CASE_LOWER, CASE_UPPER, REFUSED_STRUCTURE } from "../../assembly/layout.js";
import { badRequest, RolecastError } from "../error.js";
import { decoder, encoder } from "./text.js";

export interface Wasm {
  readonly memory: { readonly buffer: ArrayBuffer };
  reserve(length: number): number;
  load(length: number): number;
  resetBudget(): void;
  measureTexts(count: number): number;

  beginUser(): void;
  matchTexts(field: number, count: number): void;
  matchTextsAt(field: number, count: number): void;
  matchScalar(field: number, length: number): void;
  finishUser(): number;

  register(roleCount: number, remoteLength: number): number;
  setVariable(variable: number, length: number): void;
  useSubject(subject: number): void;
  parts(): number;

  classify(length: number, place: number): number;
  isIn(action: number, set: number): number;

  can(subject: number, action: number, name: number, length: number): number;
  canEach(subject: number, action: number, count: number): void;
  clearMatches(): void;
  matchName(length: number): void;
  matchEveryGrant(needsStar: boolean): void;
  permits(action: number, actionsField: number, typeLength: number): number;
  restrict(action: number, actionsField: number): number;
  listMergeGroups(flags: number): number;
  loseRestrictions(group: number, flags: number): number;
  listQueries(): number;
  fieldAccess(length: number): number;

  hasClusterExclusion(): number;
  permitsOnCluster(action: number, applicationCount: number): number;
  mayRunAs(length: number): number;
  tenantAccess(length: number): number;

  reserveTerms(): void;
  clearTerms(): void;
  term(op: number, a: number, b?: number, c?: number): number;
  isEmpty(term: number): number;
  termOf(pattern: number): number;
  hasClusterPrivilege(actions: number, privilege: number): number;
  isRestrictedName(length: number): number;
  matchGrantsOnAll(names: number, withRestricted: boolean): void;
  matchesHaveActions(actions: number, actionsField: number): number;
  hasApplicationPrivilege(rawActions: number, resource: number): number;
}

/** By `REFUSED_` constant. */
const REFUSALS = [
  "the bytecode is damaged: its checksum does not match",
  "the bytecode is damaged: its tables are inconsistent",
  "the policy is over the limit of 1 GB of memory",
  "the question is over the limit of 50 million steps; use shorter names or simpler patterns",
  "a variable's value is not JSON, or is over the limit of 16 KB each or 256 KB in all",
];

export function refuse(reason: number): never {
  throw new RolecastError(reason <= REFUSED_STRUCTURE ? "bad-bytecode" : "limit", REFUSALS[reason]);
}

/** `bytes` gives a view of the instance's memory. */
export function instantiate(bytes: () => Uint8Array): Wasm {
  const textAt = (text: number, length: number): string => decoder.decode(bytes().subarray(text, text + length));
  function refuseDn(text: number, length: number): never {
    const rule = "with `role_mapping.yml`, `dn` and each group must look like `cn=ops,dc=example`";
    return badRequest(`\`${textAt(text, length)}\` is not a distinguished name; ${rule}`);
  }
  function recase(text: number, length: number, mode: number, target: number): number {
    const changed = changeCase(textAt(text, length), mode);
    return encoder.encodeInto(changed, bytes().subarray(target)).written;
  }
  // The loader's exports wrap each call, so these are the instance's own. V8 finds a property of a copy faster.
  return {
    ...instantiateSync(evaluatorModule(), { host: { refuse, refuseDn, recase } }).instance.exports,
  } as unknown as Wasm;
}

export function changeCase(text: string, mode: number): string {
  if (mode === CASE_LOWER) return text.toLowerCase();
  if (mode === CASE_UPPER) return text.toUpperCase();
  const upper = mode === CASE_FOLDED ? text.replace(/[^\0-\x7f]/gu, upperForFolding) : text;
  // Only these two lower-case differently by themselves than in a text.
  return upper.replaceAll("İ", "i").replaceAll("Σ", "σ").toLowerCase();
}

/** Differs from Java's `Character.toUpperCase` only where lower-casing the result gives the same letter. */
function upperForFolding(character: string): string {
  const upper = character.toUpperCase();
  return upper.length === character.length ? upper : character;
}
