_sg_meta:
  type: roles
  config_version: 2

log_reader:
  cluster_permissions: [SGS_CLUSTER_MONITOR, SGS_CLUSTER_COMPOSITE_OPS_RO]
  index_permissions:
    - index_patterns: ["logs-*"]
      allowed_actions: [BROWSE]
  exclude_index_permissions:
    - index_patterns: ["logs-audit-*"]
      actions: ["*"]
  tenant_permissions:
    - tenant_patterns: [operations]
      allowed_actions: [SGS_KIBANA_ALL_READ]

# Support staff see the tickets of their own region, without card numbers.
support:
  index_permissions:
    - index_patterns: ["tickets-*"]
      allowed_actions: [SGS_READ]
      dls: '{"term": {"region": "${attr.internal.region}"}}'
      fls: ["~customer.card"]
      masked_fields: ["customer.email"]

own_notes:
  index_permissions:
    - index_patterns: ["notes-${user.name}"]
      allowed_actions: [SGS_CRUD]
