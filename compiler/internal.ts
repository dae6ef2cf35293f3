// What compiler/ offers to the other source folders beyond its public API. Nothing here is promised to users.

export { spanAt } from "./automata/edges.js";
export { example, isEmpty, isSubset, matches } from "./automata/language.js";
export { automatonOf, type Region, regionsOf } from "./automata/regions.js";
export { NO_TERM } from "./automata/terms.js";
export { listIn, sortedOnce } from "./collections.js";
export type { Place } from "./diagnostics.js";
export { CLUSTER_FILE, isClusterFile } from "./dialects/cluster-file.js";
export { DIALECTS } from "./dialects/detect.js";
export { APPLICATION_NAMES } from "./dialects/elasticsearch/application-names.js";
export { type UnmodelledSetting, type UnmodelledSettings, unmodelledSettings } from "./dialects/unmodelled.js";
export { type BytecodeListing, describeBytecode, type RuleListing } from "./emit/describe.js";
export { subtreeOf } from "./emit/fields.js";
export { emit } from "./emit/index.js";
export { type CompileErrorCode, ERROR_CODES } from "./error-codes.js";
export type { FoundFile } from "./files/candidates.js";
export { chooseFiles, type FolderOptions } from "./files/folder.js";
export { isOwnFolder, policyFolderOf } from "./files/folder-names.js";
export { hasSecurityName, mayHoldPolicy, typeOfFile } from "./files/names.js";
export { commonFolder, type FileReport } from "./files/reports.js";
export {
  type ActionGroup,
  type ApplicationGrant,
  type ApplicationPrivilege,
  type ClusterGrant,
  type Field,
  type FieldRule,
  fieldKey,
  type IndexGrant,
  isRestricted,
  type Mapping,
  type Mask,
  type Model,
  type Pattern,
  type Privilege,
  type Query,
  type Release,
  type Role,
  type RoleTemplate,
  type Rule,
  type Switches,
  type TenantGrant,
  type UnevaluatedGrant,
  type Value,
} from "./model.js";
export { foldCase, normalizeDn } from "./patterns/dn.js";
export { parseLucenePattern } from "./patterns/elasticsearch.js";
export { LimitError, PatternError } from "./patterns/error.js";
export { codePointOf, invert, oneOf, rangesOf } from "./patterns/ranges.js";
export {
  ANY_CHARACTER,
  ANY_STRING,
  childrenOf,
  complement,
  contains,
  intersection,
  literal,
  MAX_CODE_POINT,
  NOTHING,
  repeat,
  type Syntax,
  sequence,
  union,
} from "./patterns/syntax.js";
export { TreeIds } from "./patterns/tree-ids.js";
export { readPolicy, tryReadPolicy } from "./read-policy.js";
export { isConsolePaste } from "./sources/console.js";
export { decode, encodingOf, roughText, startOf } from "./sources/decode.js";
export type { Document, Node } from "./sources/document.js";
export { withEndPositions } from "./sources/end-positions.js";
export { parseJson } from "./sources/json.js";
export { MAX_FILE_SIZE, MAX_NESTING } from "./sources/limits.js";
export { parseFile } from "./sources/parse.js";
export { originOf, type SkippedFile, withOrigin } from "./sources/policy-files.js";
export {
  entriesOf,
  expectBoolean,
  expectKeys,
  expectList,
  expectMap,
  expectString,
  expectStrings,
  get,
  isAbsent,
  required,
  stringOf,
  toJson,
} from "./sources/read.js";
export { Report } from "./sources/report.js";
export { attempt, Source, SourceError } from "./sources/source.js";
export { type Member, parseSpans, type Span, type Spans } from "./sources/spans.js";
export { didYouMean, listOf, nearest } from "./sources/suggest.js";
export { constantTemplate, constantText } from "./templates/constant.js";
export { outlineOf, pastedValues } from "./templates/inspect.js";
export { lookupsOf } from "./templates/lookups.js";
export { type Needs, needsOf } from "./templates/needs.js";
