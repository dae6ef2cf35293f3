_sg_meta:
  type: roles
  config_version: 2

# Every log, except the audit trail.
log_reader:
  cluster_permissions: [SGS_CLUSTER_COMPOSITE_OPS_RO]
  index_permissions:
    - index_patterns: ["logs-*"]
      allowed_actions: [SGS_READ]
  exclude_index_permissions:
    - index_patterns: ["logs-audit-*"]
      actions: ["*"]
