// The remarks on a refusal that are the same every time.

import type { Note } from "../explain/types.js";

export const ANOTHER_POLICY: Note = {
  code: "another-policy",
  message: "this policy allows the request, so the cluster probably runs another policy",
  help: "fetch the cluster's with `rolecast pull`, and compare the two with `rolecast diff`",
};

export const API_KEY: Note = {
  code: "api-key",
  message:
    "an API key has at most the privileges that its owner had when it was made, and its own role descriptors may limit it further",
  help: "after a change to the owner's roles, update the key with `PUT _security/api_key/ID`, or make a new one",
};

export const OWNER_IS_ALLOWED: Note = {
  code: "owner-is-allowed",
  message: "this policy allows the key's owner, so either the key itself is limited or the cluster runs another policy",
};

export const WRITE_THROUGH_ALIAS: Note = {
  code: "write-through-alias",
  message: "writing through an alias needs the action on all of its indices, though the response names only one",
};

export const PROTECTED_INDEX: Note = {
  code: "protected-index",
  message: "the server protects this index, such as its security index, from every role",
  help: "use the index's own API, or an admin certificate",
};

export const IMPERSONATION: Note = {
  code: "impersonation",
  message: "roles do not decide impersonation; a node setting does, which rolecast does not evaluate",
  help: "list both users under `authcz.rest_impersonation_user` in the node's settings, and restart the node",
};

export const NO_GRANT_HELPS: Note = {
  code: "no-grant-helps",
  message: "adding a grant would not allow this request, so no fix is proposed",
  help: "look at the exclusions, protected indices and variables in the explanation",
};

export const MAPPING_MISTAKE: Note = {
  code: "mapping-mistake",
  message: "the user only just misses an existing role that would allow this, so the mistake is probably in a mapping",
  help: "look at the nearest misses first, and add this grant only if the user should not have that role",
};

export const NEEDS_ROLES: Note = {
  code: "needs-roles",
  message: "the message does not say which roles the user has, so the answer assumes none",
  help: "give the user's roles or groups in the `user` option",
};

export const PATTERN_IN_NAME: Note = {
  code: "pattern-in-name",
  message: "a role would read a name from this message as a pattern, so no fix is proposed",
};

export const ALL_INDICES: Note = {
  code: "all-indices",
  message: "the request is for every index, and only a grant on `*` would allow it",
  help: "name the indices in the request; outside Elasticsearch, `do_not_fail_on_forbidden` leaves out the forbidden ones",
};
