// Why a log cannot tell what a policy would do with a request.

export const UNDECIDED_MESSAGES = {
  "refused-or-narrowed":
    "refused or narrowed: Elasticsearch logs wildcards expanded, so the log does not show whether the client named these indices",
  "api-key": "made with an API key, which keeps the privileges that its owner had when it was created",
  "unknown-roles": "the user's roles are unknown: the log does not list them, and no list of users has this name",
  "indices-not-logged": "the log does not name the indices, and the user has the action on only some",
  "alias-not-logged": "the log does not name the alias, which needs the action too",
  "unknown-alias": "some of the names are aliases, and without a catalog it is unknown which indices each one has",
  "depends-on-request":
    "the decision depends on a part of the request that is not logged, such as an API key's owner or a document type",
  "other-bulk-item": "this item is allowed, but a refused item in the same bulk request refuses it too",
  "remote-cluster": "the request names indices of a remote cluster, which makes its own decision",
  "may-be-narrowed":
    "`do_not_fail_on_forbidden` leaves out some of the indices, and the log does not show whether it did so before",
  "restricted-update":
    "an update fails under document-level or field-level security, and the log does not show whether it failed before",
  error: "the request cannot be decided: a name is invalid or over a limit",
} as const;

export type UndecidedReason = keyof typeof UNDECIDED_MESSAGES;
