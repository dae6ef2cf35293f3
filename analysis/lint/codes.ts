// Every code that `lint` reports, with a line on what it means. Codes are promised for ever.

export const LINT_CODES = {
  "undefined-role": "A mapping gives a role that no file defines.",
  "undefined-action-group": "A permission is neither an action group nor an action.",
  "undefined-privilege": "An application privilege is not among those that the application defines.",
  "unknown-action": "An action pattern matches no known action.",
  "unknown-field": "A rule tests a field that no user has.",
  "never-matches": "A rule can never hold.",
  "matches-everyone": "A rule holds for every user.",
  "host-name-ignored": "A mapping lists a host name, but only addresses are matched.",
  "address-range": "A mapping lists a CIDR range, but addresses are matched as text.",
  "covered-pattern": "A pattern is wholly covered by another.",
  "comma-in-pattern": "An index pattern has a comma, but is not split at it.",
  "space-in-pattern": "An index pattern has a space, which no index name has.",
  "capital-in-pattern": "An index pattern has a capital, which no index name has.",
  "negated-pattern": "An index pattern starts with a minus, which excludes nothing.",
  "misread-pattern": "The server reads a pattern differently when others stand beside it.",
  "lifted-restriction": "One entry lifts another's document or field restriction.",
  "lost-restriction": "Of two restrictions on one index, the server keeps only one.",
  "write-with-restriction": "A role may write where its reading is restricted.",
  "query-on-hidden-field": "A document query reads a field that the same role hides.",
  "wrong-level": "An action is granted on indices but checked on the cluster, or the reverse.",
  "run-as-anyone": "A role may run as every user.",
  "manages-security": "A role may change roles, mappings or users.",
  "restricted-indices": "A role may read or write the server's own indices.",
  "unescaped-variable": "The server pastes a user's value into a pattern or a query unescaped.",
  "unknown-lint": "A comment switches off a lint that does not exist.",
} as const;

export type LintCode = keyof typeof LINT_CODES;

export function isLintCode(code: string): code is LintCode {
  return Object.hasOwn(LINT_CODES, code);
}
