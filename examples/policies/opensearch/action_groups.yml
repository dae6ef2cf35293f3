_meta:
  type: actiongroups
  config_version: 2

browse:
  type: index
  allowed_actions: [read, "indices:admin/mappings/get"]
