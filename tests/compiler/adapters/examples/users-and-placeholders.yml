about: A `users_roles` with comments, an empty role and a user in two roles
input:
  roles.yml: "clerk: {cluster: [monitor]}"
  users_roles: |
    # Written by elasticsearch-users
    clerk:ann,bo
    viewer:
    editor : bo
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
  users_roles: "clerk:bo\neditor:bo\nclerk:ann"
---
about: The response of the query API for users, with one who is disabled
input:
  roles.yml: "clerk: {cluster: [monitor]}"
  found.json: |
    {"total": 2, "count": 2, "users": [
      {"username": "ann", "roles": ["clerk"], "full_name": null, "email": "ann@example.com", "metadata": {}, "enabled": true, "_sort": ["ann"]},
      {"username": "bo", "roles": ["superuser"], "full_name": null, "email": null, "metadata": {}, "enabled": false}]}
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
  users.console: |
    PUT _security/user/ann
    {"password": "hunter2", "roles": ["clerk"], "email": "ann@example.com"}
    PUT _security/user/bo
    {"roles": []}
---
about: Search Guard variables that are base64, a whole list, or only a password
env: { GROUP: cmFuZ2Vycw==, USERS: "ann, bo" }
input:
  sg_internal_users.yml: |
    _sg_meta: {type: internalusers, config_version: 2}
    ann: {hash: "${envbc.ANN_PASSWORD}"}
  sg_roles_mapping.yml: |
    _sg_meta: {type: rolesmapping, config_version: 2}
    SGS_READALL:
      description: For ${env.WHOM}
      backend_roles: [${envbase64.GROUP}]
      users: [${env.USERS}]
      hosts: [${env.HOST:-local_host}]
plain:
  sg_internal_users.yml: "{_sg_meta: {type: internalusers, config_version: 2}, ann: {}}"
  sg_roles_mapping.yml: |
    _sg_meta: {type: rolesmapping, config_version: 2}
    SGS_READALL: {backend_roles: [rangers], users: [ann, bo], hosts: [local_host]}
---
about: Jinja templates, where a variable has the name of one in the server's Mustache
env: { site: north, username: nobody, is_enabled: "true" }
input:
  roles.yml.j2: |
    {{ site }}_clerk:
      indices: [{names: [{{ site }}-*], privileges: [read]}]
  on.json.j2: '{"enabled": {{ is_enabled }}, "roles": ["{{site}}_clerk"], "rules": {"field": {"groups": "{{ site }}"}}}'
  own.json: '{"enabled": true, "role_templates": [{"template": {"source": "{{username}}"}}], "rules": {"field": {"groups": "{{site}}"}}}'
plain:
  roles.yml: 'north_clerk: {indices: [{names: ["north-*"], privileges: [read]}]}'
  on.json: '{"enabled": true, "roles": ["north_clerk"], "rules": {"field": {"groups": "north"}}}'
  own.json: '{"enabled": true, "role_templates": [{"template": {"source": "{{username}}"}}], "rules": {"field": {"groups": "north"}}}'
