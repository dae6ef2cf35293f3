# Inputs that hold policy which rolecast does not read. `says` has the severity, code, file and line of each message.
about: A Job in a chart's `extraObjects` that calls curl
says: [error unsupported-format values.yaml:6]
input:
  values.yaml: |
    securityConfig: {config: {data: {roles.yml: "r: {cluster_permissions: [cluster_monitor]}"}}}
    extraObjects:
      - apiVersion: batch/v1
        kind: Job
        spec:
          command: [curl, -XPUT, "https://admin:hunter2@search/_plugins/_security/api/rolesmapping/all_access"]
---
about: A chart whose security configuration is switched off
says: [warning skipped-file values.yaml:4]
input:
  roles.yml: "r: {cluster_permissions: [cluster_monitor]}"
  values.yaml: |
    securityConfig:
      enabled: false
      config:
        data: {roles_mapping.yml: "all_access: {users: [ann]}"}
---
about: Values and a cluster resource that only name their Secret
says: [warning missing-secret cluster.yaml:3, warning missing-secret values.yaml:1]
input:
  roles.yml: "r: {cluster_permissions: [cluster_monitor]}"
  values.yaml: "securityConfig: {rolesMappingSecret: mappings}"
  cluster.yaml: |
    apiVersion: opensearch.org/v1
    kind: OpenSearchCluster
    spec: {security: {config: {securityConfigSecret: {name: all}}}}
---
about: Values that are text inside an Argo CD application
says: [error unsupported-format app.yaml:5]
input:
  app.yaml: |
    apiVersion: argoproj.io/v1alpha1
    kind: Application
    spec:
      source:
        helm: {values: "roles: [{name: r, indexPermissions: [{indexPatterns: [logs]}]}]"}
---
about: A SealedSecret
says: [error unsupported-format sealed.yaml:3]
input:
  sealed.yaml: |
    apiVersion: bitnami.com/v1alpha1
    kind: SealedSecret
    spec: {encryptedData: {roles.yml: AgBy3i4OJSWK}}
---
about: Secrets of two namespaces
says: [error two-policies secrets.yaml:9]
input:
  secrets.yaml: |
    apiVersion: v1
    kind: Secret
    metadata: {name: roles, namespace: production}
    stringData: {roles.yml: "admin: {cluster: [all]}"}
    ---
    apiVersion: v1
    kind: Secret
    metadata: {name: mappings, namespace: staging}
    stringData: {role_mapping.yml: "admin: ['cn=everyone']"}
---
about: A key of a ConfigMap that is mounted under another name
says: [warning skipped-file files.yaml:4]
input:
  roles.yml: "r: {cluster: [monitor]}"
  files.yaml: |
    apiVersion: v1
    kind: ConfigMap
    data:
      more-roles: "admin: {cluster: [all]}"
---
about: A Secret whose password looks like a number
says: [error bad-yaml secret.yaml:3]
secret: 12e4567
input:
  secret.yaml: |
    apiVersion: v1
    kind: Secret
    stringData: {password: 12e4567, roles.yml: "r: {cluster: [all]}"}
---
about: A playbook that also calls the API
says: [error unsupported-format site.yml:5]
input:
  site.yml: |
    - vars:
        es_roles: {file: {r: {cluster: [monitor]}}}
      tasks:
        - uri:
            url: "{{ es }}/_security/role/admin"
            method: put
            password: hunter2
---
about: An Ansible variable from another file, inside a query template
says: [error unfilled-placeholder all.yml:7]
input:
  all.yml: |
    es_roles:
      file:
        r:
          indices:
            - names: [notes]
              privileges: [read]
              query: {template: {source: '{"bool": {"must_not": {"term": {"team": "{{ hidden_team }}"}}}}'}}
---
about: Terraform's own state, under another name
says: [error terraform-source pulled.json:2]
input:
  pulled.json: |
    {"version": 4, "terraform_version": "1.11.4", "resources": [
      {"mode": "managed", "type": "opensearch_roles_mapping", "instances": [{"attributes": {"users": ["ann"]}}]}]}
---
about: Terraform source that calls the API through another provider
says: [error terraform-source main.tf:2]
input:
  main.tf: |
    resource "restapi_object" "admin" {
      path = "/_security/role/admin"
    }
---
about: A state that calls the API through another provider
says: [error unsupported-format state.json:2]
input:
  state.json: |
    {"format_version": "1.0", "values": {"root_module": {"resources": [{"address": "restapi_object.m", "mode": "managed",
      "type": "restapi_object", "values": {"path": "/_security/role_mapping/m", "data": "{}"}},
      {"address": "opensearch_role.r", "mode": "managed", "type": "opensearch_role", "values": {"role_name": "r"}}]}}}
---
about: A plan for two clusters
says: [error two-policies plan.json:3]
input:
  plan.json: |
    {"format_version": "1.2", "planned_values": {"root_module": {"resources": [
      {"address": "opensearch_role.a", "mode": "managed", "type": "opensearch_role", "name": "a", "values": {"role_name": "a"}},
      {"address": "opensearch_role.b", "mode": "managed", "type": "opensearch_role", "name": "b", "values": {"role_name": "b"}}]}},
     "configuration": {
      "provider_config": {
        "opensearch": {"expressions": {"url": {"constant_value": "https://admin:hunter2@production"}}},
        "opensearch.staging": {"expressions": {"url": {"references": ["var.staging"]}}}},
      "root_module": {"resources": [
        {"mode": "managed", "type": "opensearch_role", "name": "a", "provider_config_key": "opensearch"},
        {"mode": "managed", "type": "opensearch_role", "name": "b", "provider_config_key": "opensearch.staging"}]}}}
---
about: A script with requests that depend on how it runs
says:
  - error unsupported-request setup.sh:1
  - error unsupported-request setup.sh:2
  - error unsupported-request setup.sh:3
  - error unsupported-request setup.sh:4
  - error unsupported-request setup.sh:5
  - error unfilled-placeholder setup.sh:6
  - error bad-json setup.sh:7
input:
  setup.sh: |
    ls | xargs -I% curl -u elastic:hunter2 -XPUT "$ES/_security/role/%" -d '{}'
    curl -XPUT "$ES/_security/role/{a,b}" -d '{}'
    login_and_put hunter2 _security/role/c '{}'
    envsubst < d.json | curl -XPUT "$ES/_security/role/d" -d @-
    curl -f "$ES/_security/role/e" || curl -XPUT "$ES/_security/role/e" -d '{}'
    curl -H 'Authorization: Bearer hunter2' -XPUT "$SECURITY_API/role/f" -d '{"cluster": ["all"]}'
    curl -XPUT "$ES/_security/user/ann" -d '{"password": hunter2}'
---
about: Scripts that change policy without curl
says: [warning skipped-file add.sh:1, warning skipped-file apply.sh:2, warning skipped-file deploy.ps1:1]
input:
  roles.yml: "r: {cluster: [monitor]}"
  add.sh: "bin/elasticsearch-users useradd ann -p hunter2 -r superuser"
  apply.sh: |
    cat > /etc/elasticsearch/roles.yml <<END
    admin: {indices: [{names: ["*"], privileges: [all]}]}
    END
  deploy.ps1: 'Invoke-RestMethod -Method Put -Uri "https://elastic:hunter2@search/_security/role/admin" -Body $body'
---
about: Console text below a heading, beside a README that quotes a request
says: [warning skipped-file console.txt:2]
input:
  roles.yml: "r: {cluster: [monitor]}"
  README: "Run PUT _security/role/r first."
  console.txt: |
    Roles for production
    PUT _security/role/admin
    {"cluster": ["all"]}
---
about: A Postman collection
says: [error unsupported-format requests.json:1]
input:
  requests.json: '{"item": [{"request": {"method": "PUT", "url": {"raw": "{{es}}/_security/role/admin"}}}]}'
