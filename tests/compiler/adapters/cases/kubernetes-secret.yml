about: The output of helm template, with a Secret whose stringData replaces one key of its data, and a ConfigMap.
input:
  rendered.yaml: |
    ---
    # Source: bakery/templates/secret.yaml
    apiVersion: v1
    kind: Secret
    metadata:
      name: bakery-securityconfig
    type: Opaque
    stringData:
      roles_mapping.yml: |
        _meta:
          type: rolesmapping
          config_version: 2
        baker: { backend_roles: [bakers] }
        cashier: { users: [cleo] }
    data:
      roles.yml: X21ldGE6CiAgdHlwZTogcm9sZXMKICBjb25maWdfdmVyc2lvbjogMgpiYWtlcjoKICBpbmRleF9wZXJtaXNzaW9uczoKICAgIC0geyBpbmRleF9wYXR0ZXJuczogWyJvdmVucy0qIl0sIGFsbG93ZWRfYWN0aW9uczogW2Jha2VdIH0KY2FzaGllcjoKICBjbHVzdGVyX3Blcm1pc3Npb25zOiBbY2x1c3Rlcl9tb25pdG9yXQogIGluZGV4X3Blcm1pc3Npb25zOgogICAgLSB7IGluZGV4X3BhdHRlcm5zOiBbdGlsbF0sIGFsbG93ZWRfYWN0aW9uczogW3JlYWRdIH0K
      roles_mapping.yml: X21ldGE6CiAgdHlwZTogcm9sZXNtYXBwaW5nCiAgY29uZmlnX3ZlcnNpb246IDIKYWxsX2FjY2VzczogeyBiYWNrZW5kX3JvbGVzOiBbYmFrZXJzXSB9Cg==
    ---
    # Source: bakery/templates/configmap.yaml
    apiVersion: v1
    kind: ConfigMap
    metadata:
      name: bakery-config
    data:
      opensearch.yml: |
        cluster.name: bakery
        node.name: ${HOSTNAME}
      action_groups.yml: |
        _meta:
          type: actiongroups
          config_version: 2
        bake: { allowed_actions: [read, "indices:data/write/index"] }
    ---
    # Source: bakery/templates/service.yaml
    apiVersion: v1
    kind: Service
    metadata:
      name: bakery
    spec:
      ports:
        - port: 9200
plain:
  action_groups.yml: |
    _meta:
      type: actiongroups
      config_version: 2
    bake: { allowed_actions: [read, "indices:data/write/index"] }
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    baker:
      index_permissions:
        - { index_patterns: ["ovens-*"], allowed_actions: [bake] }
    cashier:
      cluster_permissions: [cluster_monitor]
      index_permissions:
        - { index_patterns: [till], allowed_actions: [read] }
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    baker: { backend_roles: [bakers] }
    cashier: { users: [cleo] }
checks:
  - {
      "request":
        {
          "user": { "username": "bo", "backend_roles": ["bakers"] },
          "action": "indices:data/write/index",
          "indices": ["ovens-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "bo", "backend_roles": ["bakers"] },
          "action": "indices:data/read/search",
          "indices": ["ovens-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "bo", "backend_roles": ["bakers"] },
          "action": "indices:data/read/search",
          "indices": ["till"],
        },
      "allowed": false,
    }
  - {
      "request": { "user": { "username": "cleo" }, "action": "indices:data/read/search", "indices": ["till"] },
      "allowed": true,
    }
  - { "request": { "user": { "username": "cleo" }, "action": "cluster:monitor/health" }, "allowed": true }
  - {
      "request": { "user": { "username": "cleo" }, "action": "indices:data/write/index", "indices": ["till"] },
      "allowed": false,
    }
