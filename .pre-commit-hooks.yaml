# Hooks for https://pre-commit.com. docs/guides/review-in-ci.md shows how to use them.
# They take the policy's path in `args`, and not the changed files, because a change to one file can break another.
- id: rolecast-lint
  name: rolecast lint
  description: Find likely mistakes in Elasticsearch, Search Guard or OpenSearch roles.
  entry: rolecast lint
  language: node
  pass_filenames: false
  files: \.(ya?ml|json)$
- id: rolecast-test
  name: rolecast test
  description: Run policy tests. Give the policy and the tests in `args`.
  entry: rolecast test
  language: node
  pass_filenames: false
  files: \.(ya?ml|json)$
