about: OpenSearch files whose variables come from --env, one of them in place of its default.
args: ["--env", "DEPOT=dock", "--env", "RIGHTS=write"]
input:
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    courier:
      index_permissions:
        - index_patterns: ["parcels-${env.DEPOT}-*"]
          allowed_actions: ["${env.RIGHTS:-read}"]
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    courier:
      backend_roles: ["${env.DEPOT}-couriers"]
plain:
  roles.yml: |
    _meta:
      type: roles
      config_version: 2
    courier:
      index_permissions:
        - index_patterns: ["parcels-dock-*"]
          allowed_actions: ["write"]
  roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    courier:
      backend_roles: ["dock-couriers"]
checks:
  - {
      "request":
        {
          "user": { "username": "cu", "backend_roles": ["dock-couriers"] },
          "action": "indices:data/write/index",
          "indices": ["parcels-dock-1"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "cu", "backend_roles": ["dock-couriers"] },
          "action": "indices:data/read/search",
          "indices": ["parcels-dock-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "cu", "backend_roles": ["dock-couriers"] },
          "action": "indices:data/write/index",
          "indices": ["parcels-hill-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "hi", "backend_roles": ["hill-couriers"] },
          "action": "indices:data/write/index",
          "indices": ["parcels-dock-1"],
        },
      "allowed": false,
    }
