// `rolecast/analysis`: says why a policy answers as it does, and what is wrong with it.

export type { Place, Release } from "../compiler/internal.js";
export { type ActionInfo, type FindActionsOptions, findActions } from "./actions/find.js";
export { AuditLogError } from "./audit-log/error.js";
export type { LogContent, LogFiles, LogIndex, LogOptions, LogSummary } from "./audit-log/types.js";
export { type DiffOptions, diff } from "./diff/index.js";
export type { Change, DiffResult, Doubt, Effect, Uncertainty, Witness } from "./diff/types.js";
export { type ExplainOptions, explain } from "./explain/index.js";
export type { Check, Citation, Explanation, Grant, HeldRole, MappingMatch, Note } from "./explain/types.js";
export { type LintOptions, type LintResult, lint } from "./lint/index.js";
export { type CheckOptions, check } from "./questions/index.js";
export type { Answer, CheckQuestion, CheckRequest, CheckResult, RestCheck } from "./questions/types.js";
export { replay } from "./replay/index.js";
export type { UndecidedReason } from "./replay/reasons.js";
export type { ReplayOptions, ReplayResult, RequestGroup, TrafficOptions, UndecidedGroup } from "./replay/types.js";
export { runTests, type TestResult, type TestRun, type Violation } from "./test/index.js";
export { tighten } from "./tighten/index.js";
export type {
  EntryChange,
  IndexEntry,
  KeptGrant,
  ListChange,
  ProposedChange,
  RoleChange,
  TightenOptions,
  TightenResult,
} from "./tighten/types.js";
export type { QuestionWarning } from "./warnings/types.js";
export { type WhatCanOptions, whatCan } from "./what-can/index.js";
export type { IndexPermission, Permission, ReachableIndex, Restrictions, WhatCanResult } from "./what-can/types.js";
export { type WhoCanOptions, whoCan } from "./who-can/index.js";
export type {
  AssignedRole,
  Assignment,
  GrantingRole,
  PartialRole,
  WhoCanQuestion,
  WhoCanResult,
} from "./who-can/types.js";
export { type WhyOptions, why } from "./why/index.js";
export type { ExplainedRefusal, Fix, WhyResult } from "./why/types.js";
