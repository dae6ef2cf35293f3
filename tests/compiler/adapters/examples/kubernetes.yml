about: A List from kubectl in the operator's new API group, with a status, annotations and a user
input:
  all.json: |
    {"apiVersion": "v1", "kind": "List", "items": [
      {"apiVersion": "opensearch.org/v1", "kind": "OpensearchRole",
       "metadata": {"name": "loom", "namespace": "mill", "annotations": {"applied": "{\"clusterPermissions\": [\"*\"]}"}},
       "spec": {"opensearchCluster": {"name": "mill"}, "clusterPermissions": null,
         "indexPermissions": [{"indexPatterns": ["cloth"], "allowedActions": ["read"], "maskedFields": ["price"]}]},
       "status": {"state": "CREATED"}},
      {"apiVersion": "opensearch.org/v1", "kind": "OpensearchUser", "metadata": {"name": "wen", "namespace": "mill"},
       "spec": {"opensearchCluster": {"name": "mill"}, "passwordFrom": {"name": "wen", "key": "password"},
         "backendRoles": ["weavers"], "opendistroSecurityRoles": ["loom"], "attributes": {"shiftName": "late"}}}]}
plain:
  roles.yml: "loom: {index_permissions: [{index_patterns: [cloth], allowed_actions: [read], masked_fields: [price]}]}"
  internal_users.yml: "wen: {backend_roles: [weavers], opendistro_security_roles: [loom], attributes: {shiftName: late}}"
---
about: A binding that adds to a mapping of the cluster's own Secret, with settings in the cluster resource
input:
  a-binding.yaml: |
    apiVersion: opensearch.opster.io/v1
    kind: OpensearchUserRoleBinding
    metadata: {name: night}
    spec: {opensearchCluster: {name: mill}, users: [noor], roles: [readall]}
  cluster.yaml: |
    apiVersion: opensearch.opster.io/v1
    kind: OpenSearchCluster
    metadata: {name: mill}
    spec:
      general:
        additionalConfig:
          plugins.security.roles_mapping_resolution: BOTH
    ---
    apiVersion: v1
    kind: Secret
    metadata: {name: securityconfig}
    stringData:
      roles_mapping.yml: |
        _meta: {type: rolesmapping, config_version: 2}
        readall: {users: [ann], hosts: ["10.*"]}
plain:
  opensearch.yml: "plugins.security.roles_mapping_resolution: BOTH"
  roles_mapping.yml: 'readall: {users: [ann, noor], hosts: ["10.*"]}'
---
about: A StackConfigPolicy whose role replaces that of a Secret, and a Secret that no cluster lists
warnings: [redefined, unlisted-secret]
input:
  a-policy.yaml: |
    apiVersion: stackconfigpolicy.k8s.elastic.co/v1alpha1
    kind: StackConfigPolicy
    metadata: {name: access}
    spec:
      resourceSelector: {matchLabels: {env: prod}}
      elasticsearch:
        securityRoles:
          clerk: {cluster: [monitor]}
  cluster.yaml: |
    apiVersion: elasticsearch.k8s.elastic.co/v1
    kind: Elasticsearch
    metadata: {name: post}
    spec: {auth: {roles: [{secretName: listed}]}}
    ---
    {apiVersion: v1, kind: Secret, metadata: {name: listed}, stringData: {roles.yml: "clerk: {cluster: [all]}"}}
    ---
    {apiVersion: v1, kind: Secret, metadata: {name: stray}, stringData: {roles.yml: "boss: {cluster: [all]}"}}
    ---
    {apiVersion: v1, kind: Secret, metadata: {name: users}, stringData: {users_roles: "clerk:ann"}}
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
  users_roles: "clerk:ann"
---
about: A StackConfigPolicy with variables from a ConfigMap, and Mustache that stays
input:
  policy.yaml: |
    apiVersion: stackconfigpolicy.k8s.elastic.co/v1alpha1
    kind: StackConfigPolicy
    metadata: {name: access}
    spec:
      variablesFrom: [{kind: ConfigMap, name: site}]
      elasticsearch:
        securityRoleMappings:
          staff:
            enabled: true
            role_templates: [{template: {source: "${SITE}_{{username}}"}}]
            rules: {field: {realm.name: "saml_${SITE}"}}
    ---
    {apiVersion: v1, kind: ConfigMap, metadata: {name: site}, data: {SITE: north}}
plain:
  staff.json: |
    {"enabled": true, "role_templates": [{"template": {"source": "north_{{username}}"}}],
     "rules": {"field": {"realm.name": "saml_north"}}}
---
about: An ECK cluster whose file realm has a Secret for one user and a Secret with `users_roles`
input:
  cluster.yaml: |
    apiVersion: elasticsearch.k8s.elastic.co/v1
    kind: Elasticsearch
    metadata: {name: search}
    spec:
      auth:
        roles: [{secretName: roles}]
        fileRealm: [{secretName: ann}, {secretName: others}]
  ann.yaml: |
    apiVersion: v1
    kind: Secret
    metadata: {name: ann}
    type: kubernetes.io/basic-auth
    stringData: {username: ann, password: hunter2, roles: "kibana_admin,clerk"}
  others.yaml: |
    apiVersion: v1
    kind: Secret
    metadata: {name: others}
    stringData: {users: "bo:$2a$10$abc", users_roles: "clerk:bo"}
  roles.yaml: |
    apiVersion: v1
    kind: Secret
    metadata: {name: roles}
    data: {roles.yml: Y2xlcms6IHtjbHVzdGVyOiBbbW9uaXRvcl19}
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
  users_roles: "kibana_admin:ann\nclerk:ann,bo"
---
about: A Secret as JSON from kubectl, whose only key is a request body in base64
input:
  secret.json: '{"apiVersion": "v1", "kind": "Secret", "data": {"clerk.json": "eyJjbHVzdGVyIjpbIm1vbml0b3IiXX0="}}'
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
---
about: A ConfigMap with a script for a Job, and the body that it sends
input:
  setup.yaml: |
    apiVersion: v1
    kind: ConfigMap
    metadata: {name: setup, namespace: search}
    data:
      setup.sh: |
        curl -X POST "$ES/_security/role/clerk" --json '{"cluster": ["monitor"]}'
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
