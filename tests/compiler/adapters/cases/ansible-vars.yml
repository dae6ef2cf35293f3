about: Group variables for Elastic's Ansible role, with file and native roles and a mapping.
input:
  group_vars/search.yml: |
    es_version: 7.17.0
    es_api_basic_auth_password: "{{ vault_admin_password }}"
    es_roles:
      file:
        gardener:
          cluster:
            - monitor
          indices:
            - names: "beds-*"
              privileges:
                - read
      native:
        sprinkler:
          indices:
            - names: ["moisture-*"]
              privileges:
                - write
    es_role_mapping:
      gardener:
        - "cn=gardeners,dc=example,dc=com"
      sprinkler:
        - "cn=pumps,dc=example,dc=com"
  site.yml: |
    - hosts: search
      roles:
        - elastic.elasticsearch
plain:
  role_mapping.yml: |
    gardener: ["cn=gardeners,dc=example,dc=com"]
    sprinkler: ["cn=pumps,dc=example,dc=com"]
  roles.yml: |
    gardener:
      cluster: [monitor]
      indices:
        - { names: ["beds-*"], privileges: [read] }
    sprinkler:
      indices:
        - { names: ["moisture-*"], privileges: [write] }
checks:
  - {
      "request":
        {
          "user": { "username": "gil", "groups": ["cn=gardeners,dc=example,dc=com"] },
          "action": "indices:data/read/search",
          "indices": ["beds-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "gil", "groups": ["cn=gardeners,dc=example,dc=com"] },
          "action": "cluster:monitor/health",
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "gil", "groups": ["cn=gardeners,dc=example,dc=com"] },
          "action": "indices:data/write/index",
          "indices": ["moisture-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "p1", "groups": ["cn=pumps,dc=example,dc=com"] },
          "action": "indices:data/write/index",
          "indices": ["moisture-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "p1", "groups": ["cn=pumps,dc=example,dc=com"] },
          "action": "indices:data/read/search",
          "indices": ["beds-1"],
        },
      "allowed": false,
    }
