about: A shell script that puts roles and mappings with curl, from quoted text, a here-document and a file.
input:
  bodies/for-keepers.json: |
    {
      "enabled": true,
      "roles": [
        "beekeeper"
      ],
      "rules": {
        "field": {
          "groups": "keepers"
        }
      }
    }
  setup.sh: |
    #!/usr/bin/env bash
    set -euo pipefail
    ES="${ES_URL:-http://localhost:9200}"
    FARM=meadow

    curl -s -u "$ES_LOGIN" "$ES/_cluster/health?wait_for_status=yellow"

    curl -s -u "$ES_LOGIN" -X PUT "$ES/_security/role/beekeeper" \
      -H 'Content-Type: application/json' -d '{
      "cluster": ["monitor"],
      "indices": [{"names": ["hives-*"], "privileges": ["read", "write"]}]
    }'

    curl -s -u "$ES_LOGIN" -X POST "$ES/_security/role/${FARM}_buyer" \
      -H 'Content-Type: application/json' -d @- <<EOF
    {"indices": [{"names": ["honey-$FARM"], "privileges": ["read"]}]}
    EOF

    curl -s -u "$ES_LOGIN" -X PUT "$ES/_security/role_mapping/keepers" \
      -H 'Content-Type: application/json' -d @bodies/for-keepers.json

    curl -s -u "$ES_LOGIN" -X PUT "$ES/_security/role_mapping/buyers" -H 'Content-Type: application/json' \
      -d '{"enabled": true, "roles": ["meadow_buyer"], "rules": {"field": {"groups": "buyers"}}}'

    # curl -X PUT "$ES/_security/role_mapping/all" -d '{"enabled": true, "roles": ["superuser"], "rules": {"field": {"username": "*"}}}'
plain:
  mappings.json: |
    {
      "keepers": {"enabled": true, "roles": ["beekeeper"], "rules": {"field": {"groups": "keepers"}}},
      "buyers": {"enabled": true, "roles": ["meadow_buyer"], "rules": {"field": {"groups": "buyers"}}}
    }
  roles.yml: |
    beekeeper:
      cluster: [monitor]
      indices:
        - { names: ["hives-*"], privileges: [read, write] }
    meadow_buyer:
      indices:
        - { names: [honey-meadow], privileges: [read] }
checks:
  - {
      "request":
        {
          "user": { "username": "kai", "groups": ["keepers"] },
          "action": "indices:data/write/index",
          "indices": ["hives-2"],
        },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "kai", "groups": ["keepers"] }, "action": "cluster:monitor/health" },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "bea", "groups": ["buyers"] },
          "action": "indices:data/read/search",
          "indices": ["honey-meadow"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "bea", "groups": ["buyers"] },
          "action": "indices:data/read/search",
          "indices": ["hives-2"],
        },
      "allowed": false,
    }
  - { "request": { "user": { "username": "nobody" }, "action": "cluster:monitor/health" }, "allowed": false }
