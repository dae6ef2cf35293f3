about: Plain OpenSearch files beside a binding that adds to all_access and to a role of theirs.
input:
  binding.yaml: |
    apiVersion: opensearch.opster.io/v1
    kind: OpensearchUserRoleBinding
    metadata:
      name: caterers
    spec:
      opensearchCluster:
        name: canteen
      backendRoles: [caterers]
      roles: [all_access, cook]
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    cook:
      index_permissions:
        - { index_patterns: [menus], allowed_actions: [read] }
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    cook: { backend_roles: [kitchen] }
    all_access: { users: [chef] }
plain:
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    cook:
      index_permissions:
        - { index_patterns: [menus], allowed_actions: [read] }
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    cook: { backend_roles: [kitchen, caterers] }
    all_access: { users: [chef], backend_roles: [caterers] }
checks:
  - {
      "request":
        {
          "user": { "username": "kim", "backend_roles": ["kitchen"] },
          "action": "indices:data/read/search",
          "indices": ["menus"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "kim", "backend_roles": ["kitchen"] },
          "action": "indices:admin/delete",
          "indices": ["menus"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "cat", "backend_roles": ["caterers"] },
          "action": "indices:admin/delete",
          "indices": ["menus"],
        },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "chef" }, "action": "indices:admin/delete", "indices": ["menus"] },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "guest" }, "action": "indices:data/read/search", "indices": ["menus"] },
      "allowed": false,
    }
