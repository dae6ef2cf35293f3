// What bindings/ offers to the other source folders beyond its public API. Nothing here is promised to users.

export { VALUE_ABSENT, VALUE_OBJECT, VALUE_OTHER, VALUE_TEXT, VALUE_TEXTS } from "../assembly/scanner/layout.js";
export { type Catalog, type CatalogEntry, concreteIndices, readCatalog } from "./catalog/catalog.js";
export { resolveDateMath } from "./catalog/date-math.js";
export { expand, matchesWildcard, type Reach } from "./catalog/expand.js";
export type { IndexOptions } from "./catalog/expression.js";
export { allowsEverything } from "./decide/administrator.js";
export { DIALECTS } from "./dialects.js";
export { demand } from "./error.js";
export { catalogOf, textOf } from "./policy.js";
export { withParents } from "./restrictions/filters.js";
export { grantsOwnName, hasRestrictions } from "./restrictions/unlisted-indices.js";
export { LineScanner, type ScannerOptions } from "./scanner/line-scanner.js";
export { RequestLines, type UsualLine } from "./scanner/request-lines.js";
export { MappedSubject } from "./subject.js";
export { renderQuery, renderRoles, renderVariable } from "./users/templates.js";
export { isObject, isStrings, own } from "./values.js";
