about: The body that creates an API key, whose two descriptors become one role under the key's name, beside its owner's role.
input:
  mill_feed.json: |
    {
      "name": "mill_feed",
      "expiration": "30d",
      "role_descriptors": {
        "writing": {
          "cluster": [
            "monitor"
          ],
          "indices": [
            {
              "names": [
                "flour-*"
              ],
              "privileges": [
                "index"
              ]
            }
          ]
        },
        "reading": {
          "indices": [
            {
              "names": [
                "grain-*"
              ],
              "privileges": [
                "read"
              ]
            }
          ]
        }
      },
      "metadata": {
        "team": "mill"
      }
    }
  roles.yml: |
    mill_owner:
      cluster: [monitor]
      indices:
        - { names: ["flour-*"], privileges: [all] }
plain:
  roles.yml: |
    mill_owner:
      cluster: [monitor]
      indices:
        - { names: ["flour-*"], privileges: [all] }
    mill_feed:
      cluster: [monitor]
      indices:
        - { names: ["flour-*"], privileges: [index] }
        - { names: ["grain-*"], privileges: [read] }
checks:
  - {
      "request":
        {
          "user": { "username": "feed", "roles": ["mill_feed"] },
          "action": "indices:data/write/index",
          "indices": ["flour-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "feed", "roles": ["mill_feed"] },
          "action": "indices:data/read/search",
          "indices": ["grain-1"],
        },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "feed", "roles": ["mill_feed"] }, "action": "cluster:monitor/health" },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "feed", "roles": ["mill_feed"] },
          "action": "indices:data/read/search",
          "indices": ["flour-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "feed", "roles": ["mill_feed"] },
          "action": "indices:data/write/index",
          "indices": ["flour-1"],
          "limited_by": ["mill_owner"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "feed", "roles": ["mill_feed"] },
          "action": "indices:data/read/search",
          "indices": ["grain-1"],
          "limited_by": ["mill_owner"],
        },
      "allowed": false,
    }
