// `rolecast/analysis`: says why a policy answers as it does, and what is wrong with it.

export { AuditLogError } from "./audit-log/error.js";
export type { LogContent, LogFiles, LogIndex, LogOptions, LogSummary } from "./audit-log/types.js";
export { type DiffOptions, diff } from "./diff/index.js";
export type { Change, DiffResult, Doubt, Effect, Uncertainty, Witness } from "./diff/types.js";
export { type ExplainOptions, explain } from "./explain/index.js";
export type { Explanation } from "./explain/types.js";
export { type LintOptions, type LintResult, lint } from "./lint/index.js";
export { replay } from "./replay/index.js";
export type { UndecidedReason } from "./replay/reasons.js";
export type { ReplayOptions, ReplayResult, RequestGroup, TrafficOptions, UndecidedGroup } from "./replay/types.js";
export { runTests, type TestResult, type TestRun } from "./test/index.js";
export type { QuestionWarning } from "./warnings/types.js";
export { type WhoCanOptions, whoCan } from "./who-can/index.js";
export type { WhoCanResult } from "./who-can/types.js";
export { type WhyOptions, why } from "./why/index.js";
export type { ExplainedRefusal, Fix, WhyResult } from "./why/types.js";
