_meta:
  type: roles
  config_version: 2

analyst:
  cluster_permissions: [cluster_composite_ops_ro]
  index_permissions:
    - index_patterns: ["sales-*"]
      allowed_actions: [read]
    - index_patterns: ["customers"]
      allowed_actions: [read]
      masked_fields: [email, phone]

emea_manager:
  index_permissions:
    - index_patterns: ["sales-*"]
      allowed_actions: [read]
      dls: '{"term": {"region": "emea"}}'
    - index_patterns: ["hr-staff"]
      allowed_actions: [read]
      dls: '{"term": {"region": "emea"}}'
      fls: ["~salary"]

human_resources:
  cluster_permissions: [cluster_composite_ops]
  index_permissions:
    - index_patterns: ["hr-*"]
      allowed_actions: [crud]

importer:
  cluster_permissions: [cluster_composite_ops]
  index_permissions:
    - index_patterns: ["sales-*", "customers"]
      allowed_actions: [index]

platform:
  cluster_permissions: [cluster_monitor]
  index_permissions:
    - index_patterns: ["logs-*"]
      allowed_actions: [indices_all]
    - index_patterns: ["sales-*", "customers"]
      allowed_actions: [manage]
    - index_patterns: ["hr-*"]
      allowed_actions: [indices_monitor]
