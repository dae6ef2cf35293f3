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
