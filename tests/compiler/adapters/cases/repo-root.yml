about: A repository with one policy three folders down, among other YAML and JSON and a copy in node_modules.
input:
  LICENSE: |
    Flower shop licence

    Terms: anyone may use this: freely, [but] at their own risk.
      * No promise is made.
  README.md: |
    # Flower shop

    For a quick trial:

    ```
    PUT _plugins/_security/api/rolesmapping/all_access
    {"backend_roles": ["shop"]}
    ```
  app/config.yml: |
    title: Flowers
    roles: [customer, florist]
  compose.yaml: |
    services:
      search:
        image: opensearchproject/opensearch:${SEARCH_VERSION}
  deploy/rbac/roles.yaml: |
    apiVersion: rbac.authorization.k8s.io/v1
    kind: Role
    metadata:
      name: florist
    rules:
      - apiGroups: [""]
        resources: [pods]
        verbs: [get]
  deploy/search/access/action_groups.yml: |
    _meta:
      type: actiongroups
      config_version: 2
    arrange: { allowed_actions: [read, "indices:data/write/index"] }
  deploy/search/access/roles.yml: |
    _meta:
      type: roles
      config_version: 2
    florist:
      index_permissions:
        - { index_patterns: ["orders-*"], allowed_actions: [arrange] }
  deploy/search/access/roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    florist: { backend_roles: [shop] }
  node_modules/demo-kit/opensearch-security/roles.yml: |
    _meta:
      type: roles
      config_version: 2
    florist:
      index_permissions:
        - { index_patterns: ["*"], allowed_actions: ["*"] }
  package.json: |
    {
      "name": "flower-shop",
      "private": true,
      "config": {
        "port": 8080
      }
    }
plain:
  action_groups.yml: |
    _meta:
      type: actiongroups
      config_version: 2
    arrange: { allowed_actions: [read, "indices:data/write/index"] }
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    florist:
      index_permissions:
        - { index_patterns: ["orders-*"], allowed_actions: [arrange] }
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    florist: { backend_roles: [shop] }
checks:
  - {
      "request":
        {
          "user": { "username": "flo", "backend_roles": ["shop"] },
          "action": "indices:data/read/search",
          "indices": ["orders-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "flo", "backend_roles": ["shop"] },
          "action": "indices:data/write/index",
          "indices": ["orders-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "flo", "backend_roles": ["shop"] },
          "action": "indices:admin/delete",
          "indices": ["orders-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "flo", "backend_roles": ["shop"] },
          "action": "indices:data/read/search",
          "indices": ["wages"],
        },
      "allowed": false,
    }
  - {
      "request": { "user": { "username": "flo", "backend_roles": ["shop"] }, "action": "cluster:monitor/health" },
      "allowed": false,
    }
  - {
      "request": { "user": { "username": "guest" }, "action": "indices:data/read/search", "indices": ["orders-1"] },
      "allowed": false,
    }
