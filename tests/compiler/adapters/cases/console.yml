about: A Dev Tools export with comments, other requests, a triple-quoted query and a Kibana request.
input:
  dev-tools.txt: |
    /*
      Access for the museum. Run from top to bottom.
    */
    GET _cat/indices?v

    POST exhibits/_bulk
    {"index": {}}
    {"title": "Sundial", "public": true}

    PUT /_security/role/visitor?refresh=true
    {
      "indices": [
        {
          "names": ["exhibits"], // not the store room
          "privileges": ["read"],
          "query": """{"term": {"public": true}}"""
        }
      ]
    }

    # Kibana's own API
    PUT kbn:/api/security/role/curator
    {
      "elasticsearch": {
        "cluster": ["monitor"],
        "indices": [{ "names": ["exhibits", "store-*"], "privileges": ["all"] }]
      },
      "kibana": [{ "base": ["all"], "spaces": ["*"] }]
    }

    POST _security/role_mapping/visitors
    { "enabled": true, "roles": ["visitor"], "rules": { "field": { "groups": "public" } } }

    PUT _security/role_mapping/curators
    { "enabled": true, "roles": ["curator"], "rules": { "field": { "groups": "curators" } } }

    GET _security/role/visitor
plain:
  mappings.json: |
    {
      "visitors": {"enabled": true, "roles": ["visitor"], "rules": {"field": {"groups": "public"}}},
      "curators": {"enabled": true, "roles": ["curator"], "rules": {"field": {"groups": "curators"}}}
    }
  roles.yml: |
    visitor:
      indices:
        - { names: [exhibits], privileges: [read], query: '{"term": {"public": true}}' }
    curator:
      cluster: [monitor]
      indices:
        - { names: [exhibits, "store-*"], privileges: [all] }
      applications:
        - { application: kibana-.kibana, privileges: [all], resources: ["*"] }
checks:
  - {
      "request":
        {
          "user": { "username": "vi", "groups": ["public"] },
          "action": "indices:data/read/search",
          "indices": ["exhibits"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "vi", "groups": ["public"] },
          "action": "indices:data/read/search",
          "indices": ["store-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "cy", "groups": ["curators"] },
          "action": "indices:admin/delete",
          "indices": ["store-1"],
        },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "cy", "groups": ["curators"] }, "action": "cluster:monitor/health" },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "cy", "groups": ["curators"] },
          "action": "indices:data/read/search",
          "indices": ["donors"],
        },
      "allowed": false,
    }
