about: An ECK cluster with its roles in a Secret and its mappings in a StackConfigPolicy.
input:
  cluster.yaml: |
    apiVersion: elasticsearch.k8s.elastic.co/v1
    kind: Elasticsearch
    metadata:
      name: library
    spec:
      version: 9.1.0
      auth:
        roles:
          - secretName: library-roles
      nodeSets:
        - name: default
          count: 1
    ---
    apiVersion: v1
    kind: Secret
    metadata:
      name: library-roles
    stringData:
      roles.yml: |
        borrower:
          indices:
            - names: [catalogue]
              privileges: [read]
        librarian:
          cluster: [monitor]
          indices:
            - names: ["loans-*"]
              privileges: [read, write]
  policy.yaml: |
    apiVersion: stackconfigpolicy.k8s.elastic.co/v1alpha1
    kind: StackConfigPolicy
    metadata:
      name: library-access
    spec:
      elasticsearch:
        clusterSettings:
          indices.recovery.max_bytes_per_sec: 80mb
        securityRoleMappings:
          members:
            enabled: true
            roles: [borrower]
            rules:
              field: { realm.name: cards }
          desk:
            enabled: true
            roles: [librarian]
            rules:
              all:
                - field: { groups: desk }
                - except:
                    field: { groups: trainees }
plain:
  mappings.json: |
    {
      "members": {"enabled": true, "roles": ["borrower"], "rules": {"field": {"realm.name": "cards"}}},
      "desk": {"enabled": true, "roles": ["librarian"], "rules": {"all": [{"field": {"groups": "desk"}}, {"except": {"field": {"groups": "trainees"}}}]}}
    }
  roles.yml: |
    borrower:
      indices:
        - { names: [catalogue], privileges: [read] }
    librarian:
      cluster: [monitor]
      indices:
        - { names: ["loans-*"], privileges: [read, write] }
checks:
  - {
      "request":
        {
          "user": { "username": "ada", "realm": { "name": "cards" } },
          "action": "indices:data/read/search",
          "indices": ["catalogue"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "ada", "realm": { "name": "cards" } },
          "action": "indices:data/read/search",
          "indices": ["loans-1"],
        },
      "allowed": false,
    }
  - {
      "request":
        {
          "user": { "username": "lev", "groups": ["desk"] },
          "action": "indices:data/write/index",
          "indices": ["loans-1"],
        },
      "allowed": true,
    }
  - {
      "request": { "user": { "username": "lev", "groups": ["desk"] }, "action": "cluster:monitor/health" },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "kit", "groups": ["desk", "trainees"] },
          "action": "indices:data/write/index",
          "indices": ["loans-1"],
        },
      "allowed": false,
    }
