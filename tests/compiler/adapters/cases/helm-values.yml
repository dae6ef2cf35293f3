about: Values for the OpenSearch chart, with the security files as text under securityConfig.config.data.
input:
  values.yaml: |
    clusterName: cinema
    replicas: 3
    roles:
      - master
      - data
    config:
      opensearch.yml: |
        cluster.name: cinema
    securityConfig:
      enabled: true
      config:
        dataComplete: true
        data:
          roles.yml: |-
            _meta:
              type: roles
              config_version: 2
            usher:
              index_permissions:
                - { index_patterns: ["seats-*"], allowed_actions: [look] }
            projectionist:
              cluster_permissions: [cluster_monitor]
              index_permissions:
                - { index_patterns: [reels], allowed_actions: [crud] }
          roles_mapping.yml: |-
            _meta:
              type: rolesmapping
              config_version: 2
            usher: { backend_roles: [foyer] }
            projectionist: { users: [pax] }
          action_groups.yml: |-
            _meta:
              type: actiongroups
              config_version: 2
            look: { allowed_actions: ["indices:data/read/search*"] }
plain:
  action_groups.yml: |
    _meta:
      type: actiongroups
      config_version: 2
    look: { allowed_actions: ["indices:data/read/search*"] }
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    usher:
      index_permissions:
        - { index_patterns: ["seats-*"], allowed_actions: [look] }
    projectionist:
      cluster_permissions: [cluster_monitor]
      index_permissions:
        - { index_patterns: [reels], allowed_actions: [crud] }
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    usher: { backend_roles: [foyer] }
    projectionist: { users: [pax] }
checks:
  - {
      "request":
        {
          "user": { "username": "uma", "backend_roles": ["foyer"] },
          "action": "indices:data/read/search",
          "indices": ["seats-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "uma", "backend_roles": ["foyer"] },
          "action": "indices:data/read/get",
          "indices": ["seats-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "uma", "backend_roles": ["foyer"] },
          "action": "indices:data/read/search",
          "indices": ["reels"],
        },
      "allowed": false,
    }
  - {
      "request": { "user": { "username": "pax" }, "action": "indices:data/write/index", "indices": ["reels"] },
      "allowed": true,
    }
  - { "request": { "user": { "username": "pax" }, "action": "cluster:monitor/health" }, "allowed": true }
