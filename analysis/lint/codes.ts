// Every code that `lint` reports, with its severity and what it means. A code is never renamed or removed.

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
  // Too much access
  "powerful-role-for-everyone": error(
    'A mapping gives everyone a role that can manage security, change the cluster\'s settings, run as any user, or read or change every index. `realm.name: "*"` and `groups: "*"` count as everyone.',
  ),
  "matches-everyone": warning(
    'A rule matches every user. In Search Guard and OpenSearch any one condition is enough, so `hosts: ["*"]` makes `users` meaningless.',
  ),
  "negated-pattern": error("An index pattern or a field pattern starts with `-`, which excludes nothing in a role."),
  "run-as-anyone": warning("`run_as` matches every user."),
  "unescaped-variable": warning(
    "The server inserts a user's value into a pattern or a query without escaping it, so a user named `*` gets every index. rolecast does escape it, so only this finding shows the risk.",
  ),
  "manages-security": note("A role may change roles, mappings or users, and so give itself anything."),
  "restricted-indices": note("A role may read or write the server's own indices."),

  // Document-level and field-level security
  "mixed-field-list": error(
    "An `fls` list both includes and excludes fields. The server then shows every field that is not excluded.",
  ),
  "lifted-restriction": warning("An entry overrides another's query, field list or mask, for users who have both."),
  "lost-restriction": warning(
    "Two entries restrict one index, and Search Guard or OpenSearch keeps only one of the two restrictions.",
  ),
  "write-with-restriction": warning("A role may overwrite or delete documents that it cannot read."),
  "query-on-hidden-field": warning(
    "A role's query tests a field that the role hides. Search Guard and OpenSearch then find that field in no document.",
  ),

  // Names that refer to nothing
  "undefined-role": warning("A mapping gives a role that no file defines."),
  "undefined-action-group": warning(
    "A permission is neither an action group nor an action. The name is often that of another product.",
  ),
  "undefined-privilege": warning("An application defines privileges, but not this one."),
  "undefined-tenant": warning("A tenant pattern matches no tenant."),
  "unknown-action": warning("An action pattern matches no known action."),
  "unknown-field": warning("A mapping rule tests a field that no user has."),
  "unknown-template-variable": warning(
    "A query template or role template reads a value that it is not given, such as `_user.groups`.",
  ),
  "wrong-level": warning("An action is granted on indices but checked on the cluster, or the reverse."),

  // Patterns that do nothing
  "request-syntax-in-pattern": warning(
    "An Elasticsearch role uses date math, `_all` or `cluster:index`, which work only in requests.",
  ),
  "unexpanded-variable": warning("`{{...}}` or `${...}` stands where the server reads it as plain text."),
  "comma-in-pattern": warning("An index pattern has a comma, but is not split at it."),
  "space-in-pattern": warning("An index pattern has a space, which no index name has."),
  "capital-in-pattern": warning("An index pattern has a capital letter, so only an alias can match it."),
  "misread-pattern": warning(
    "Elasticsearch reads `**` or `*/a/*` differently when other wildcards are in the same list. rolecast reads each pattern alone.",
  ),
  "covered-pattern": note("Another pattern in the list, or in an entry that grants as much, covers this one."),

  // Mappings and logins that do nothing
  "never-matches": warning("A rule, or one of its alternatives, matches no user. Often `all` should be `any`."),
  "wildcard-in-dn": warning("`role_mapping.yml` has a wildcard, which works only in the role mapping API."),
  "list-as-role-name": warning(
    'A role template prints a list without `"format": "json"`, so the whole list becomes one role name.',
  ),
  "host-name-ignored": warning("`hosts` lists a name, but `hosts_resolver_mode` is `ip-only`."),
  "address-range": warning("`hosts` lists a CIDR range, but addresses are matched as text."),
  "dotted-claim": warning("`roles_key` or `subject_key` has dots, which do not reach into a nested claim."),

  // Lint itself
  "unknown-lint": warning("A `rolecast-ignore` comment names no known code."),
  "lint-incomplete": warning("A role or mapping reached a limit, so it was not checked in full."),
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
