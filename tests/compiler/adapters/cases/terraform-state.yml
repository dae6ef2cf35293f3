about: terraform show -json of a state with a child module, where unset values are null or empty.
input:
  state.json: |
    {
      "format_version": "1.0",
      "terraform_version": "1.11.4",
      "values": {
        "root_module": {
          "resources": [
            {
              "address": "opensearch_role.dispatcher",
              "mode": "managed",
              "type": "opensearch_role",
              "name": "dispatcher",
              "provider_name": "example.com/opensearch-project/opensearch",
              "schema_version": 0,
              "values": {
                "cluster_permissions": [
                  "cluster_monitor"
                ],
                "description": "",
                "id": "dispatcher",
                "index_permissions": [
                  {
                    "allowed_actions": [
                      "read",
                      "write"
                    ],
                    "document_level_security": "",
                    "field_level_security": [],
                    "index_patterns": [
                      "routes-*"
                    ],
                    "masked_fields": []
                  }
                ],
                "role_name": "dispatcher",
                "tenant_permissions": []
              },
              "sensitive_values": {
                "cluster_permissions": [
                  false
                ],
                "index_permissions": [
                  {
                    "allowed_actions": [
                      false,
                      false
                    ],
                    "field_level_security": [],
                    "index_patterns": [
                      false
                    ],
                    "masked_fields": []
                  }
                ],
                "tenant_permissions": []
              }
            },
            {
              "address": "opensearch_roles_mapping.dispatcher",
              "mode": "managed",
              "type": "opensearch_roles_mapping",
              "name": "dispatcher",
              "provider_name": "example.com/opensearch-project/opensearch",
              "schema_version": 0,
              "values": {
                "and_backend_roles": null,
                "backend_roles": [
                  "dispatch"
                ],
                "description": "",
                "hosts": null,
                "id": "dispatcher",
                "role_name": "dispatcher",
                "users": null
              },
              "sensitive_values": {
                "backend_roles": [
                  false
                ]
              },
              "depends_on": [
                "opensearch_role.dispatcher"
              ]
            }
          ],
          "child_modules": [
            {
              "resources": [
                {
                  "address": "module.crew.opensearch_role.cyclist",
                  "mode": "managed",
                  "type": "opensearch_role",
                  "name": "cyclist",
                  "provider_name": "example.com/opensearch-project/opensearch",
                  "schema_version": 0,
                  "values": {
                    "cluster_permissions": null,
                    "description": "",
                    "id": "cyclist",
                    "index_permissions": [
                      {
                        "allowed_actions": [
                          "read"
                        ],
                        "document_level_security": "{\"term\":{\"rider\":\"${user.name}\"}}",
                        "field_level_security": [
                          "~tip"
                        ],
                        "index_patterns": [
                          "routes-*"
                        ],
                        "masked_fields": []
                      }
                    ],
                    "role_name": "cyclist",
                    "tenant_permissions": []
                  },
                  "sensitive_values": {
                    "index_permissions": [
                      {
                        "allowed_actions": [
                          false
                        ],
                        "field_level_security": [
                          false
                        ],
                        "index_patterns": [
                          false
                        ],
                        "masked_fields": []
                      }
                    ],
                    "tenant_permissions": []
                  }
                },
                {
                  "address": "module.crew.opensearch_roles_mapping.cyclist",
                  "mode": "managed",
                  "type": "opensearch_roles_mapping",
                  "name": "cyclist",
                  "provider_name": "example.com/opensearch-project/opensearch",
                  "schema_version": 0,
                  "values": {
                    "and_backend_roles": [
                      "insured",
                      "riders"
                    ],
                    "backend_roles": null,
                    "description": "",
                    "hosts": null,
                    "id": "cyclist",
                    "role_name": "cyclist",
                    "users": null
                  },
                  "sensitive_values": {
                    "and_backend_roles": [
                      false,
                      false
                    ]
                  },
                  "depends_on": [
                    "module.crew.opensearch_role.cyclist"
                  ]
                }
              ],
              "address": "module.crew"
            }
          ]
        }
      }
    }
plain:
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    dispatcher:
      cluster_permissions: [cluster_monitor]
      index_permissions:
        - { index_patterns: ["routes-*"], allowed_actions: [read, write] }
    cyclist:
      index_permissions:
        - { index_patterns: ["routes-*"], allowed_actions: [read], fls: ["~tip"], dls: '{"term":{"rider":"${user.name}"}}' }
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    dispatcher: { backend_roles: [dispatch] }
    cyclist: { and_backend_roles: [riders, insured] }
checks:
  - {
      "request":
        {
          "user": { "username": "dee", "backend_roles": ["dispatch"] },
          "action": "indices:data/write/index",
          "indices": ["routes-1"],
        },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "dee", "backend_roles": ["dispatch"] }, "action": "cluster:monitor/health" },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "cy", "backend_roles": ["riders", "insured"] },
          "action": "indices:data/read/search",
          "indices": ["routes-1"],
          "fields": ["street", "tip"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "cy", "backend_roles": ["riders", "insured"] },
          "action": "indices:data/write/index",
          "indices": ["routes-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "ray", "backend_roles": ["riders"] },
          "action": "indices:data/read/search",
          "indices": ["routes-1"],
        },
      "allowed": false,
    }
