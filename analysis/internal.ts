// What analysis/ offers to the other source folders beyond its public API. Nothing here is promised to users.

export { existsIn, KNOWN_ACTIONS, knownActionsIn } from "./actions/known.js";
export { privilegesAt } from "./actions/privileges.js";
export { isGzip } from "./audit-log/lines/chunks.js";
export { NotEditableError } from "./edit/edited-file.js";
export { unifiedDiff } from "./edit/patch.js";
export { writeBlock } from "./edit/write-value.js";
export { Explainer } from "./explain/explainer.js";
export type { Check, Grant, HeldRole, Note } from "./explain/types.js";
export { type ExtractedPolicy, extractPolicy } from "./extract/index.js";
export { REMOVED_SECRET } from "./extract/secrets.js";
export { ALL_CODES } from "./lint/codes.js";
export { findUser } from "./mapping-rules/find-user.js";
export { replaceVariables } from "./mapping-rules/rewrite.js";
export { inSource } from "./model/fields.js";
export { plainName, withAffixes } from "./model/overlap.js";
export { loadModel, withDirectRoles, withSomeQuery } from "./model/probe.js";
export { SEARCH } from "./model/restriction-kinds.js";
export { checkRequest } from "./questions/answer.js";
export { INDEX_NAME } from "./questions/patterns.js";
export { toJunit } from "./test/junit.js";
export { runTestFiles } from "./test/run.js";
export { verdictOf } from "./verdict.js";
export { catalogHelp } from "./warnings/missing-catalog.js";
export { checkActionName } from "./warnings/names.js";
export { whatCanWith } from "./what-can/index.js";
export { whoCanIn } from "./who-can/index.js";
export { fileAndLine, quoteList } from "./words.js";
