// Every code that `lint` reports, with its severity and a line on what it means. A code is never renamed or removed.

import type { Diagnostic } from "../../compiler/index.js";

/**
 * `error`: the server refuses the text, or grants far more than it appears to. `warning`: probably a mistake.
 * `note`: often intended, but worth a look.
 */
export type Severity = Diagnostic["severity"];

export interface CodeInfo {
  readonly severity: Severity;
  readonly summary: string;
}

const error = (summary: string): CodeInfo => ({ severity: "error", summary });
const warning = (summary: string): CodeInfo => ({ severity: "warning", summary });
const note = (summary: string): CodeInfo => ({ severity: "note", summary });

export const LINT_CODES = {
  "undefined-role": warning("A mapping gives a role that no file defines."),
  "undefined-action-group": warning("A permission is neither an action group nor an action."),
  "undefined-privilege": warning("An application privilege is not among those that the application defines."),
  "undefined-tenant": warning("A tenant pattern matches no tenant."),
  "unknown-action": warning("An action pattern matches no known action."),
  "unknown-field": warning("A rule tests a field that no user has."),
  "unknown-template-variable": warning("A template reads a value that the server does not provide."),
  "list-as-role-name": warning("A role template turns a whole list into one role name."),
  "never-matches": warning("A rule can never match."),
  "matches-everyone": warning("A rule matches every user."),
  "powerful-role-for-everyone": error("A powerful role is mapped to every user, or to nearly every user."),
  "host-name-ignored": warning("A mapping lists a host name, but only addresses are matched."),
  "address-range": warning("A mapping lists a CIDR range, but addresses are matched as text."),
  "wildcard-in-dn": warning("A DN in role_mapping.yml has a wildcard, which that file does not support."),
  "dotted-claim": warning("A claim name has dots, which do not reach into a nested claim."),
  "covered-pattern": note("A pattern is wholly covered by another."),
  "comma-in-pattern": warning("An index pattern has a comma, but is not split at it."),
  "space-in-pattern": warning("An index pattern has a space, which no index name has."),
  "capital-in-pattern": warning("An index pattern has a capital, which no index name has."),
  "negated-pattern": error("An index pattern starts with a minus, which excludes nothing."),
  "request-syntax-in-pattern": warning("An index pattern uses date math or other syntax that works only in requests."),
  "unexpanded-variable": warning("A variable stands where the server reads it as plain text."),
  "misread-pattern": warning("The server reads a pattern differently when it is listed with others."),
  "mixed-field-list": error("A field list both includes and excludes fields, so the included ones limit nothing."),
  "lifted-restriction": warning("One entry overrides another's document-level or field-level security."),
  "lost-restriction": warning("Of two restrictions on one index, the server keeps only one."),
  "write-with-restriction": warning("A role may write where its reading is restricted."),
  "query-on-hidden-field": warning("A document query reads a field that the same role hides."),
  "wrong-level": warning("An action is granted on indices but checked on the cluster, or the reverse."),
  "run-as-anyone": warning("A role may run as every user."),
  "manages-security": note("A role may change roles, mappings or users."),
  "restricted-indices": note("A role may read or write the server's own indices."),
  "unescaped-variable": warning("The server inserts a user's value into a pattern or a query without escaping it."),
  "unknown-lint": warning("A comment switches off a lint that does not exist."),
  "lint-incomplete": warning("A role or mapping was too complex to check in full."),
} as const;

/** The compiler's warnings are findings too. One that is missing here is still reported, as a warning. */
export const COMPILER_WARNINGS: Readonly<Record<string, CodeInfo>> = {
  "backup-file": warning("A file was skipped because its name marks it as a backup."),
  "dot-in-name": warning("Search Guard 6 ends a name at its first dot."),
  "dotted-role": warning("A role name in role_mapping.yml has a dot, so it maps nobody."),
  "empty-file": warning("A policy file is empty, as after a failed export."),
  "ignored-key": warning("The server ignores a key."),
  "ignored-line": warning("The server skips a line of users_roles."),
  "ignored-setting": warning("The release ignores a setting."),
  "incomplete-plan": warning("A Terraform plan covers only some resources."),
  "incomplete-role": warning("Kibana left some privileges of a role out of its listing."),
  "missing-secret": warning("A part of the policy is in a Kubernetes Secret that is not among the files."),
  "no-policy": warning("The files define no role and no role mapping."),
  "none-first": warning("The privilege none changes what the rest of its list grants."),
  redefined: warning("A name is defined twice, and one definition replaces the other."),
  "replaced-key": warning("A role has two spellings of one key, and one replaces the other."),
  "skipped-file": warning("A file that may hold policy was skipped."),
  "space-in-name": warning("A user's name in users_roles starts or ends with a space."),
  "split-dn": warning("A DN in role_mapping.yml is not in a list, so the server splits it at its commas."),
  "static-name": warning("An entry has the name of a built-in one, which the server uses instead."),
  "stricter-than-server": warning("A setting lets some roles do what rolecast denies to everyone."),
  "string-for-list": error("A single string stands where the server requires a list."),
  "unfilled-variable": warning("Search Guard 7 does not fill in a variable in this place."),
  "unknown-key-rights": warning("The rights of an API key cannot be told from its definition."),
  "unknown-query": warning("A document query is of an unknown type."),
  "unknown-setting-value": warning("The server does not know a setting's value, and uses the default."),
  "unknown-value": warning("A Terraform plan does not say which fields a role hides."),
  "unlicensed-role": warning("The cluster's licence had switched a role off."),
  "unlisted-secret": warning("A Secret holds roles, but no Elasticsearch resource lists it."),
  "unreadable-file": warning("A file was skipped because it could not be parsed."),
  "unsupported-pattern": warning("rolecast cannot follow a pattern as the server does."),
  "unsupported-setting": warning("rolecast cannot follow a setting."),
  "untested-release": note("The release has not been tested, so the nearest tested one is used."),
  "user-in-two-realms": warning("The file realm and the native realm have a user of the same name."),
  "variant-file": warning("A file was skipped because the server reads no file of its name."),
  "yaml-alias": warning("The server does not resolve YAML aliases."),
  "yaml-documents": warning("The server does not read a file's second YAML document."),
  "yaml-merge-key": warning("The server does not know YAML's merge key."),
};

export type LintCode = keyof typeof LINT_CODES;

export const ALL_CODES: ReadonlyMap<string, CodeInfo> = new Map([
  ...Object.entries(LINT_CODES),
  ...Object.entries(COMPILER_WARNINGS),
]);
