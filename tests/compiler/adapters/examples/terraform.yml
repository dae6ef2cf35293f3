about: A state of the community provider, with single blocks as lists, a user and a data source
input:
  state.json: |
    {"format_version": "0.2", "values": {"root_module": {"resources": [
      {"address": "data.elasticsearch_xpack_role.other", "mode": "data", "type": "elasticsearch_xpack_role",
       "values": {"role_name": "other", "cluster": ["all"]}},
      {"address": "elasticsearch_xpack_role.tides", "mode": "managed", "type": "elasticsearch_xpack_role",
       "values": {"id": "tides", "role_name": "tides", "cluster": [], "global": "", "metadata": "{}", "run_as": null,
         "applications": [{"application": "charts", "privileges": ["view"], "resources": ["*"]}],
         "indices": [{"names": ["tides-*"], "privileges": ["read"], "query": "{\"term\":{\"port\":\"oslo\"}}",
           "field_security": [{"grant": ["*"], "except": ["fee"]}]}]}},
      {"address": "elasticsearch_xpack_role_mapping.pilots", "mode": "managed", "type": "elasticsearch_xpack_role_mapping",
       "values": {"role_mapping_name": "pilots", "roles": ["tides"], "rules": "{\"field\":{\"groups\":\"pilots\"}}"}},
      {"address": "elasticsearch_xpack_user.kit", "mode": "managed", "type": "elasticsearch_xpack_user",
       "values": {"username": "kit", "fullname": "Kit", "password": "hunter2", "roles": ["tides"], "enabled": true}}
    ]}}}
plain:
  roles.yml: |
    tides:
      applications: [{application: charts, privileges: [view], resources: ["*"]}]
      indices:
        - {names: ["tides-*"], privileges: [read], query: '{"term":{"port":"oslo"}}', field_security: {grant: ["*"], except: [fee]}}
  pilots.json: '{"enabled": true, "roles": ["tides"], "rules": {"field": {"groups": "pilots"}}}'
  users.json: '{"kit": {"username": "kit", "roles": ["tides"], "full_name": "Kit", "enabled": true}}'
---
about: A plan with a Kibana role in a module that has a key, and a role mapping with templates
input:
  plan.json: |
    {"format_version": "1.2", "planned_values": {"root_module": {"child_modules": [{"child_modules": [{"resources": [
      {"address": "module.a[\"x\"].module.b.elasticstack_kibana_security_role.r", "mode": "managed",
       "type": "elasticstack_kibana_security_role", "name": "r",
       "values": {"name": "charts", "kibana_connection": [],
         "elasticsearch": [{"cluster": ["monitor"], "indices": [], "run_as": null}],
         "kibana": [
           {"base": ["all"], "feature": [], "spaces": ["dev", "test"]},
           {"base": [], "feature": [{"name": "discover", "privileges": ["minimal_read", "url_create"]}], "spaces": ["*"]}]}},
      {"address": "module.a[\"x\"].module.b.elasticstack_elasticsearch_security_role_mapping.m", "mode": "managed",
       "type": "elasticstack_elasticsearch_security_role_mapping", "name": "m",
       "values": {"name": "own", "roles": null, "rules": "{\"all\":[]}",
         "role_templates": "[{\"template\":{\"source\":\"of_{{username}}\"}}]"}}]}]}]}},
     "resource_changes": [
      {"address": "module.a[\"x\"].module.b.elasticstack_kibana_security_role.r", "module_address": "module.a[\"x\"].module.b",
       "mode": "managed", "type": "elasticstack_kibana_security_role", "name": "r",
       "change": {"after_unknown": {"id": true, "metadata": true}}}],
     "configuration": {"root_module": {"module_calls": {"a": {"module": {"module_calls": {"b": {"module": {"resources": [
      {"mode": "managed", "type": "elasticstack_kibana_security_role", "name": "r", "expressions": {"name": {}}}]}}}}}}}}}
plain:
  roles.yml: |
    charts:
      cluster: [monitor]
      applications:
        - {application: kibana-.kibana, privileges: [space_all], resources: ["space:dev", "space:test"]}
        - {application: kibana-.kibana, privileges: [feature_discover.minimal_read, feature_discover.url_create], resources: ["*"]}
  own.json: '{"enabled": true, "rules": {"all": []}, "role_templates": [{"template": {"source": "of_{{username}}"}}]}'
---
about: A state of the Open Distro resources, with a tenant and a user
input:
  state.json: |
    {"format_version": "1.0", "values": {"root_module": {"resources": [
      {"address": "t", "mode": "managed", "type": "elasticsearch_opendistro_kibana_tenant",
       "values": {"tenant_name": "docks", "description": "", "index": ".kibana_1_docks"}},
      {"address": "r", "mode": "managed", "type": "elasticsearch_opendistro_role",
       "values": {"role_name": "docker", "index_permissions": [],
         "tenant_permissions": [{"tenant_patterns": ["docks"], "allowed_actions": ["kibana_all_write"]}]}},
      {"address": "u", "mode": "managed", "type": "elasticsearch_opensearch_user",
       "values": {"username": "kit", "password_hash": "x", "backend_roles": ["crew"], "attributes": {"id": "7"}}}
    ]}}}
plain:
  tenants.yml: "{_meta: {type: tenants, config_version: 2}, docks: {}}"
  roles.yml: "docker: {tenant_permissions: [{tenant_patterns: [docks], allowed_actions: [kibana_all_write]}]}"
  internal_users.yml: 'kit: {backend_roles: [crew], attributes: {id: "7"}}'
---
about: A state with an API key and a cross-cluster API key
input:
  state.json: |
    {"format_version": "1.0", "values": {"root_module": {"resources": [
      {"address": "elasticstack_elasticsearch_security_api_key.feed", "mode": "managed",
       "type": "elasticstack_elasticsearch_security_api_key",
       "values": {"name": "feed", "type": "rest", "access": null, "api_key": "hunter2", "metadata": "{}",
         "role_descriptors": "{\"a\":{\"cluster\":[\"monitor\"]}}"}},
      {"address": "elasticstack_elasticsearch_security_api_key.remote", "mode": "managed",
       "type": "elasticstack_elasticsearch_security_api_key",
       "values": {"name": "remote", "type": "cross_cluster", "role_descriptors": null,
         "access": {"search": [{"names": ["logs-*"], "query": null, "field_security": null}], "replication": null}}}]}}}
plain:
  roles.yml: "feed: {cluster: [monitor]}"
  remote.json: '{"name": "remote", "access": {"search": [{"names": ["logs-*"]}]}}'
