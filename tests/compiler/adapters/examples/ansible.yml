about: A playbook whose variables fill its roles, beside an encrypted password
input:
  site.yml: |
    - hosts: search
      roles: [{role: elastic.elasticsearch}]
      vars:
        farm: meadow
        prefix: "{{ farm }}-hives"
        reading: [read, view_index_metadata]
        admin_password: !vault |
          $ANSIBLE_VAULT;1.1;AES256
          6231336539666234
        es_users:
          file:
            kai: {password: "{{ admin_password }}", roles: [keeper]}
        es_roles:
          native:
            keeper:
              indices:
                - names: ["{{ prefix }}-*"]
                  privileges: "{{ reading }}"
                  query: {template: {source: !unsafe '{"term": {"owner": "{{_user.username}}"}}'}}
plain:
  users_roles: "keeper:kai"
  roles.yml: |
    keeper:
      indices:
        - names: ["meadow-hives-*"]
          privileges: [read, view_index_metadata]
          query: {template: {source: '{"term": {"owner": "{{_user.username}}"}}'}}
---
about: An inventory, where a file role hides a native one and a variable comes from outside
env: { base_dn: "dc=example,dc=com" }
warnings: [redefined]
input:
  hosts.yml: |
    all:
      children:
        search:
          vars:
            es_roles:
              file:
                keeper: {cluster: [monitor]}
              native:
                keeper: {cluster: [all]}
            es_role_mapping:
              keeper: ["cn=keepers,{{ base_dn }}"]
plain:
  roles.yml: "keeper: {cluster: [monitor]}"
  role_mapping.yml: 'keeper: ["cn=keepers,dc=example,dc=com"]'
---
about: Group variables with a raw block, and with names that start with `password`
input:
  search.yml: |
    team: kiln
    es_roles:
      file:
        password_desk:
          indices:
            - names: [tickets]
              privileges: [read]
              query:
                template:
                  source:
                    term: {password_owner: "{% raw %}{{_user.username}}{% endraw %}@{{ team }}"}
plain:
  roles.yml: |
    password_desk:
      indices:
        - {names: [tickets], privileges: [read], query: {template: {source: {term: {password_owner: "{{_user.username}}@kiln"}}}}}
---
about: Another Ansible role's `es_roles`, which lists what a node does
input:
  defaults.yml: "es_roles: [master, data]"
  roles.yml: "clerk: {cluster: [monitor]}"
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
