_sg_meta:
  type: actiongroups
  config_version: 2

BROWSE:
  type: index
  allowed_actions: [SGS_READ, "indices:admin/mappings/get"]
