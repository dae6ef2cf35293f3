_meta:
  type: roles
  config_version: 2

log_reader:
  cluster_permissions: [cluster_monitor, cluster_composite_ops_ro]
  index_permissions:
    - index_patterns: ["/logs-(?!audit-).*/"]
      allowed_actions: [browse]
  tenant_permissions:
    - tenant_patterns: [operations]
      allowed_actions: [kibana_all_read]

# Support staff see the tickets of their own region, without card numbers.
support:
  index_permissions:
    - index_patterns: ["tickets-*"]
      allowed_actions: [read]
      dls: '{"term": {"region": "${attr.internal.region}"}}'
      fls: ["~customer.card"]
      masked_fields: ["customer.email"]

own_notes:
  index_permissions:
    - index_patterns: ["notes-${user.name}"]
      allowed_actions: [crud]
