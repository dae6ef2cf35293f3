# A server also needs a `hash` for each user.

_meta:
  type: internalusers
  config_version: 2

kirk:
  backend_roles: [devops, support]
  attributes:
    region: emea
