_sg_meta:
  type: rolesmapping
  config_version: 2

log_reader:
  backend_roles: [devops]
