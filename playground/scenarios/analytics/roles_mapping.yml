_meta:
  type: rolesmapping
  config_version: 2

analyst:
  backend_roles: [analysts]

emea_manager:
  backend_roles: [managers-emea]

human_resources:
  backend_roles: [hr]

importer:
  users: [nightly-import]

platform:
  backend_roles: [platform]
