about: The OpenSearch operator's resources in one file, where two bindings add to one role.
input:
  security.yaml: |
    apiVersion: opensearch.opster.io/v1
    kind: OpensearchActionGroup
    metadata:
      name: kiln-load
    spec:
      opensearchCluster:
        name: pottery
      type: index
      allowedActions:
        - indices:data/write/index
        - indices:data/write/bulk*
    ---
    apiVersion: opensearch.opster.io/v1
    kind: OpensearchTenant
    metadata:
      name: glazing
    spec:
      opensearchCluster:
        name: pottery
      description: Charts of the glazing room
    ---
    apiVersion: opensearch.opster.io/v1
    kind: OpensearchRole
    metadata:
      name: kiln-keeper
    spec:
      opensearchCluster:
        name: pottery
      clusterPermissions:
        - cluster_monitor
      indexPermissions:
        - indexPatterns:
            - kiln-*
          allowedActions:
            - kiln-load
        - indexPatterns:
            - recipes
          allowedActions:
            - read
          dls: '{"term": {"shared": true}}'
          fls:
            - ~supplier
      tenantPermissions:
        - tenantPatterns:
            - glazing
          allowedActions:
            - kibana_all_write
    ---
    apiVersion: opensearch.opster.io/v1
    kind: OpensearchUserRoleBinding
    metadata:
      name: day-shift
    spec:
      opensearchCluster:
        name: pottery
      backendRoles:
        - potters
      roles:
        - kiln-keeper
    ---
    apiVersion: opensearch.opster.io/v1
    kind: OpensearchUserRoleBinding
    metadata:
      name: night-watch
    spec:
      opensearchCluster:
        name: pottery
      users:
        - noor
      roles:
        - kiln-keeper
        - readall
plain:
  action_groups.yml: |
    _meta:
      type: actiongroups
      config_version: 2
    kiln-load: { type: index, allowed_actions: ["indices:data/write/index", "indices:data/write/bulk*"] }
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    kiln-keeper:
      cluster_permissions: [cluster_monitor]
      index_permissions:
        - { index_patterns: ["kiln-*"], allowed_actions: [kiln-load] }
        - { index_patterns: [recipes], allowed_actions: [read], dls: '{"term": {"shared": true}}', fls: ["~supplier"] }
      tenant_permissions:
        - { tenant_patterns: [glazing], allowed_actions: [kibana_all_write] }
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    kiln-keeper: { backend_roles: [potters], users: [noor] }
    readall: { users: [noor] }
  tenants.yml: |
    _meta:
      type: tenants
      config_version: 2
    glazing: { description: Charts of the glazing room }
checks:
  - {
      "request":
        {
          "user": { "username": "teo", "backend_roles": ["potters"] },
          "action": "indices:data/write/index",
          "indices": ["kiln-3"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "teo", "backend_roles": ["potters"] },
          "action": "indices:data/read/search",
          "indices": ["kiln-3"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "teo", "backend_roles": ["potters"] },
          "action": "indices:data/read/search",
          "indices": ["recipes"],
          "fields": ["glaze", "supplier"],
        },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "teo", "backend_roles": ["potters"] }, "action": "cluster:monitor/health" },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "noor" }, "action": "indices:data/write/index", "indices": ["kiln-3"] },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "noor" }, "action": "indices:data/read/search", "indices": ["invoices"] },
      "allowed": true,
    }
  - { "request": { "user": { "username": "day-shift" }, "action": "cluster:monitor/health" }, "allowed": false }
