about: OpenSearch files whose environment variables all have defaults.
input:
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    ranger:
      index_permissions:
        - index_patterns: ["trails-${env.PARK:-pine}-*"]
          allowed_actions: [read]
        - index_patterns: ["diary-${user.name}"]
          allowed_actions: [crud]
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    ranger:
      backend_roles: ["${env.RANGER_GROUP:-rangers}"]
plain:
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    ranger:
      index_permissions:
        - index_patterns: ["trails-pine-*"]
          allowed_actions: [read]
        - index_patterns: ["diary-${user.name}"]
          allowed_actions: [crud]
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    ranger:
      backend_roles: ["rangers"]
checks:
  - {
      "request":
        {
          "user": { "username": "ro", "backend_roles": ["rangers"] },
          "action": "indices:data/read/search",
          "indices": ["trails-pine-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "ro", "backend_roles": ["rangers"] },
          "action": "indices:data/read/search",
          "indices": ["trails-oak-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "ro", "backend_roles": ["rangers"] },
          "action": "indices:data/write/index",
          "indices": ["diary-ro"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "hiker", "backend_roles": ["hikers"] },
          "action": "indices:data/read/search",
          "indices": ["trails-pine-1"],
        },
      "allowed": false,
    }
