about: Two bodies for Kibana's role API, each named after its file, beside a mapping.
input:
  role_mapping.yml: |
    vineyard_analyst: ["cn=analysts,dc=example,dc=com"]
  vineyard_analyst.json: |
    {
      "description": "Reads the harvest",
      "metadata": {
        "version": 1
      },
      "elasticsearch": {
        "cluster": [
          "monitor"
        ],
        "indices": [
          {
            "names": [
              "harvest-*"
            ],
            "privileges": [
              "read"
            ],
            "field_security": {
              "grant": [
                "*"
              ],
              "except": [
                "price"
              ]
            }
          }
        ]
      },
      "kibana": [
        {
          "base": [],
          "feature": {
            "discover": [
              "read"
            ],
            "dashboard": [
              "all"
            ]
          },
          "spaces": [
            "wine"
          ]
        }
      ]
    }
  vineyard_loader.json: |
    {
      "elasticsearch": {
        "indices": [
          {
            "names": [
              "harvest-*"
            ],
            "privileges": [
              "index"
            ]
          }
        ]
      }
    }
plain:
  role_mapping.yml: |
    vineyard_analyst: ["cn=analysts,dc=example,dc=com"]
  roles.yml: |
    vineyard_analyst:
      cluster: [monitor]
      indices:
        - { names: ["harvest-*"], privileges: [read], field_security: { grant: ["*"], except: [price] } }
      applications:
        - { application: kibana-.kibana, privileges: [feature_discover.read, feature_dashboard.all], resources: ["space:wine"] }
    vineyard_loader:
      indices:
        - { names: ["harvest-*"], privileges: [index] }
checks:
  - {
      "request":
        {
          "user": { "username": "ana", "groups": ["cn=analysts,dc=example,dc=com"] },
          "action": "indices:data/read/search",
          "indices": ["harvest-9"],
          "fields": ["grape", "price"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "ana", "groups": ["cn=analysts,dc=example,dc=com"] },
          "action": "cluster:monitor/health",
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "ana", "groups": ["cn=analysts,dc=example,dc=com"] },
          "action": "indices:data/write/index",
          "indices": ["harvest-9"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "lo", "roles": ["vineyard_loader"] },
          "action": "indices:data/write/index",
          "indices": ["harvest-9"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "el", "roles": ["elasticsearch"] },
          "action": "indices:data/write/index",
          "indices": ["harvest-9"],
        },
      "allowed": false,
    }
