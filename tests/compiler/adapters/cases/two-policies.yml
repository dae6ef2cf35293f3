about: Staging and production side by side, which define one role differently.
refusedWith: ["staging", "production"]
input:
  envs/production/roles.yml: |
    _meta:
      type: roles
      config_version: 2
    tester:
      index_permissions:
        - { index_patterns: ["orders-*"], allowed_actions: [read] }
  envs/production/roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    tester: { backend_roles: [qa] }
  envs/staging/roles.yml: |
    _meta:
      type: roles
      config_version: 2
    tester:
      index_permissions:
        - { index_patterns: ["orders-*"], allowed_actions: [crud] }
  envs/staging/roles_mapping.yml: |
    _meta:
      type: rolesmapping
      config_version: 2
    tester: { backend_roles: [qa] }
