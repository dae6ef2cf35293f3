// The code of every error that stops a policy or a tests file from loading. A code is never renamed or removed.

export const ERROR_CODES = {
  // Files
  "bad-encoding": "A file is not UTF-8 or UTF-16 text.",
  "bad-json": "A file is not valid JSON.",
  "bad-script": "A script that calls the security API is not a valid shell script.",
  "bad-yaml": "A file is not valid YAML.",
  "encrypted-value": "The policy needs a value that is encrypted.",
  "environment-variable": "A setting takes its value from the server's environment.",
  "incomplete-plan": "Terraform failed while it made the plan.",
  "missing-file": "A script sends a file that cannot be found.",
  "no-policy": "The files define no role and no role mapping.",
  "not-a-plan": "A Terraform state was given where a plan is needed.",
  "repeated-key": "A map has the same key twice.",
  "saved-error": "A file holds a server's error response instead of a policy.",
  "terraform-source": "The policy is in Terraform's source or state files, which only Terraform can evaluate.",
  "two-policies": "The files belong to more than one policy.",
  "unfilled-placeholder": "A placeholder that affects decisions has no value.",
  "unknown-value": "A Terraform plan does not know a value until it is applied.",
  "unrendered-template": "A file is a template with conditions or loops.",
  "unsupported-format": "A file holds policy in a format that rolecast cannot read.",
  "unsupported-request": "A request changes or deletes part of a policy instead of defining it.",

  // Dialects and releases
  "conflicting-releases": "Two files give different versions of the cluster.",
  "mixed-dialects": "The files are for different products.",
  "not-in-release": "The chosen release does not have this feature.",
  "unknown-dialect": "The files could be for more than one product.",
  "unknown-release": "rolecast does not know this major version.",
  "unsupported-dialect": "The files are for Search Guard FLX.",
  "unsupported-setting": "A setting makes the server decide by rules that rolecast does not follow.",
  "unsupported-version": "The product does not read this version of the configuration format.",
  "wrong-dialect": "A file is not for the dialect that was asked for.",
  "wrong-header": "A file's header does not fit its name.",

  // Keys and values
  "empty-list": "A list that needs at least one item is empty.",
  "missing-key": "A required key is missing.",
  "unknown-key": "The server does not accept this key.",
  "wrong-type": "A value has the wrong type, such as a map in place of a list.",
  "wrong-value": "A value is not one of those allowed.",

  // Roles
  "action-group-cycle": "An action group contains itself.",
  "bad-action": "An application privilege lists an invalid action.",
  "bad-application-name": "An application's name is invalid.",
  "bad-cluster-alias": "A remote cluster's alias is empty.",
  "bad-index-name": "An index pattern has a comma or a selector.",
  "bad-kibana-privilege": "Kibana would refuse a role's privileges.",
  "bad-privilege-name": "An application privilege's name is invalid.",
  "bad-query": "The query for document-level security is invalid.",
  "bad-role-name": "A role's name is invalid.",
  "except-outside-grant": "Field-level security excepts a field that it does not grant.",
  "forbidden-query": "This type of query is not allowed in a role.",
  "legacy-fields": "A role uses `fields`, which `field_security` has replaced.",
  "long-description": "A role's description is too long.",
  "name-mismatch": "An entry's name differs from the key that it is listed under.",
  "remote-privilege": "A privilege is not allowed for a remote cluster.",
  "repeated-privilege": "An entry lists a privilege twice.",
  "reserved-metadata": "A metadata key starts with an underscore, which is reserved.",
  "reserved-role": "A role has the name of a built-in role.",
  "restricted-replication": "A cross-cluster API key with replication access restricts documents or fields.",
  "unknown-privilege": "The release has no privilege of this name.",

  // Role mappings
  "bad-dn": "A distinguished name is invalid.",
  "bad-mapping-name": "A role mapping has no name.",
  "bad-rule": "A mapping's rule is invalid.",
  "misplaced-except": "A rule uses `except` outside `all`.",
  "roles-and-templates": "A mapping has both `roles` and `role_templates`.",

  // Patterns and templates
  "bad-pattern": "An index pattern can match no index.",
  "bad-template": "A Mustache template is invalid.",
  "bad-variable": "A variable is invalid, or is in a place where it cannot be used.",
  "invalid-pattern": "A wildcard or a regular expression is invalid.",
  "stored-script": "A template is a stored script, which only the cluster has.",
  "unsupported-pattern": "rolecast cannot follow a pattern as the server does.",
  "unsupported-regex": "A regular expression uses a construct such as a back-reference.",

  // Limits
  limit: "The policy is over one of the limits on its size.",
  "limit-aliases": "A file's YAML aliases expand to too much data.",
  "limit-file-size": "A file is too large.",
  "limit-group-depth": "Action groups are nested too deeply.",
  "limit-nesting": "Values or files are nested too deeply.",
  "limit-rule-depth": "A mapping's rules are nested too deeply.",
  "pattern-limit": "A pattern is too complex.",
  "too-many-messages": "There are more messages than rolecast shows.",

  // Tests files
  "duplicate-test": "Two tests have the same name.",
  "empty-expectation": "A test expects nothing.",
  "misspelled-action": "A test names an action that is one typo away from a known one.",
  "misspelled-role": "A test names a role that is one typo away from a defined one.",
  "no-tests": "No test was found.",
  "not-an-action": "A test gives a privilege or a REST call as its action.",
  "unknown-user": "A test names a user who is not defined.",
  "wrong-level": "A test asks about indices with a cluster privilege, or the reverse.",
} as const;

export type CompileErrorCode = keyof typeof ERROR_CODES;
