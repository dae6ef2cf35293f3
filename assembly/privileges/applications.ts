// Answers `has_privileges` for applications.
//
// The grants of a merge group combine their privilege names. Merged grants with the same application and the same names then merge
// their resources, and one such result must satisfy the check alone. A grant on a wildcard counts twice: as itself, with
// only its raw actions, and as a grant on the asked application, if the user names any privilege stored for that.
// Sets of names are terms here, which are equal exactly when their ids are.

import { grantField, grantFlags, record, recordCount, word } from "../bytecode/read";
import {
  EMPTY_TERM,
  FLAG_STAR,
  FULL_TERM,
  GRANT_ACTIONS,
  GRANT_MERGE_GROUP,
  GRANT_NAMES,
  GRANT_SCOPE,
  GRANT_SHOWN,
  INPUT,
  KIND_APPLICATION,
  LENGTHS,
  NO_TERM,
  STORED_ACTIONS,
  STORED_APPLICATION,
  STORED_NAME,
  STORED_PRIVILEGES,
  STORED_SIZE,
} from "../layout";
import { accepts } from "../match/pattern";
import { spend } from "../runtime/budget";
import { setWordAt, transfer, wordAt } from "../state/scratch";
import { grantAt, grantCount } from "../state/subject";
import { actionsOf } from "./has-privileges";
import { termOf, termOfText } from "./pattern-terms";
import { isEmpty, isSubset, or } from "./terms";

/** The input holds the application and the privilege. `rawActions` is the privilege's term, if it is not a name. */
export function hasApplicationPrivilege(rawActions: u32, resource: u32): bool {
  const askedName = termOfText(INPUT + wordAt(LENGTHS, 0), wordAt(LENGTHS, 1), EMPTY_TERM);
  const asked = or(rawActions, storedActions(askedName));
  const expands = storedActions(mergeNames()) !== NO_TERM;

  for (let i: u32 = 0; i < grantCount(); i++) {
    const names = wordAt(transfer, i);
    if (names === NO_TERM) continue;
    const grant = grantAt(i);
    const raw = mergedRawActions(grant);
    const isWildcard = (grantFlags(grant) & FLAG_STAR) !== 0;
    if (isWildcard && implies(raw, asked) && isSubset(resource, mergedResources(i, false, false))) return true;
    if (isWildcard && !expands) continue;
    const isEnough = names === askedName || implies(or(raw, storedActions(names)), asked);
    if (isEnough && isSubset(resource, mergedResources(i, true, expands))) return true;
  }
  return false;
}

function isAskedApplication(pattern: u32): bool {
  return accepts(pattern, INPUT, wordAt(LENGTHS, 0));
}

function mergesWith(grant: u32, other: u32): bool {
  spend(1);
  return (
    (grantFlags(other) & KIND_APPLICATION) !== 0 &&
    grantField(other, GRANT_MERGE_GROUP) === grantField(grant, GRANT_MERGE_GROUP)
  );
}

/**
 * Leaves a word for each of the subject's grants in the transfer buffer: its merge group's names if it is for the asked application,
 * else `NO_TERM`. Returns all the names that the subject has for any application.
 */
function mergeNames(): u32 {
  let all: u32 = NO_TERM;
  for (let i: u32 = 0; i < grantCount(); i++) {
    const grant = grantAt(i);
    let names: u32 = NO_TERM;
    if (grantFlags(grant) & KIND_APPLICATION) {
      all = or(all, termOf(grantField(grant, GRANT_SHOWN)));
      const isRelevant = isAskedApplication(grantField(grant, GRANT_SCOPE));
      for (let j: u32 = 0; isRelevant && j < grantCount(); j++) {
        if (mergesWith(grant, grantAt(j))) names = or(names, termOf(grantField(grantAt(j), GRANT_SHOWN)));
      }
    }
    setWordAt(transfer, i, names);
  }
  return all;
}

function mergedRawActions(grant: u32): u32 {
  let actions: u32 = NO_TERM;
  for (let i: u32 = 0; i < grantCount(); i++) {
    if (mergesWith(grant, grantAt(i))) actions = or(actions, actionsOf(grantAt(i), GRANT_ACTIONS));
  }
  return actions;
}

/** The resources of the grants with the same names as the one at `position`: on the asked application, or on its wildcard. */
function mergedResources(position: u32, onAsked: bool, expands: bool): u32 {
  const application = grantField(grantAt(position), GRANT_SCOPE);
  let resources: u32 = NO_TERM;
  for (let i: u32 = 0; i < grantCount(); i++) {
    if (wordAt(transfer, i) !== wordAt(transfer, position)) continue;
    const other = grantAt(i);
    const merges = onAsked
      ? expands || !(grantFlags(other) & FLAG_STAR)
      : grantField(other, GRANT_SCOPE) === application;
    if (merges) resources = or(resources, termOf(grantField(other, GRANT_NAMES)));
  }
  return resources;
}

/** The actions that the asked application has stored under any of the names. */
function storedActions(names: u32): u32 {
  let actions: u32 = NO_TERM;
  for (let id: u32 = 0; id < recordCount(STORED_PRIVILEGES); id++) {
    const stored = record(STORED_PRIVILEGES, id, STORED_SIZE);
    if (!isAskedApplication(word(stored + STORED_APPLICATION))) continue;
    const isNamed = or(names, termOf(word(stored + STORED_NAME))) === names;
    if (isNamed) actions = or(actions, termOf(word(stored + STORED_ACTIONS)));
  }
  return actions;
}

function implies(held: u32, asked: u32): bool {
  return isSubset(FULL_TERM, held) || (!isEmpty(asked) && isSubset(asked, held));
}
