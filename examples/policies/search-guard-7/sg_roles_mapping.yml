_sg_meta:
  type: rolesmapping
  config_version: 2

log_reader:
  backend_roles: [devops]
  hosts: ["192.0.2.*"]

support:
  backend_roles: [support]

own_notes:
  users: ["*"]
