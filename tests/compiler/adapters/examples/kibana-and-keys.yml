about: Kibana's listing of roles, with a built-in one
input:
  listing.json: |
    [{"name": "kibana_admin", "metadata": {"_reserved": true}, "transient_metadata": {"enabled": true},
      "elasticsearch": {"cluster": [], "indices": [], "run_as": []}, "kibana": [{"base": ["all"], "feature": {}, "spaces": ["*"]}]},
     {"name": "sales", "metadata": {"version": 1}, "transient_metadata": {"enabled": true},
      "elasticsearch": {"cluster": [], "indices": [{"names": ["deals"], "privileges": ["read"], "allow_restricted_indices": false}], "run_as": []},
      "kibana": [{"base": ["read"], "feature": {}, "spaces": ["sales"]}], "_transform_error": [], "_unrecognized_applications": []}]
plain:
  roles.yml: |
    sales:
      indices: [{names: [deals], privileges: [read]}]
      applications: [{application: kibana-.kibana, privileges: [space_read], resources: ["space:sales"]}]
---
about: Kibana's bulk body as YAML, with a remote index
input:
  kibana-roles.yml: |
    roles:
      abroad:
        elasticsearch:
          remote_indices: [{clusters: [east], names: [deals], privileges: [read]}]
      mapper:
        elasticsearch: {}
        kibana: [{feature: {maps: [all]}, spaces: [geo]}]
plain:
  roles.yml: |
    abroad: {remote_indices: [{clusters: [east], names: [deals], privileges: [read]}]}
    mapper: {applications: [{application: kibana-.kibana, privileges: [feature_maps.all], resources: ["space:geo"]}]}
---
about: A listing of API keys, with one that was replaced, one that is invalidated and one without descriptors
warnings: [unknown-key-rights]
input:
  keys.json: |
    {"api_keys": [
      {"id": "1", "name": "feed", "invalidated": false, "username": "ann", "role_descriptors": {"a": {"cluster": ["monitor"],
        "indices": [], "applications": [], "run_as": [], "metadata": {}, "transient_metadata": {"enabled": true}}},
       "limited_by": [{"superuser": {"cluster": ["all"]}}]},
      {"id": "2", "name": "feed", "invalidated": true, "role_descriptors": {"a": {"cluster": ["all"]}}},
      {"id": "3", "name": "gone", "invalidated": true, "role_descriptors": {"a": {"cluster": ["all"]}}},
      {"id": "4", "name": "whole", "invalidated": false, "role_descriptors": {}}]}
plain:
  roles.yml: "{feed: {cluster: [monitor]}, gone: {}, whole: {}}"
---
about: A request that grants an API key, with both spellings of `indices`
input:
  keys.console: |
    POST /_security/api_key/grant
    {"grant_type": "password", "username": "ann", "password": "hunter2", "api_key": {"name": "sorter", "role_descriptors": {
      "a": {"index": [{"names": ["mail-*"], "privileges": ["read"]}]},
      "b": {"indices": [{"names": ["sorted"], "privileges": ["create_doc"]}], "run_as": ["bo"]}}}}
plain:
  roles.yml: |
    sorter:
      indices: [{names: ["mail-*"], privileges: [read]}, {names: [sorted], privileges: [create_doc]}]
      run_as: [bo]
