about: A parent chart's values, with files as maps that share an anchor, and node settings
input:
  values.yaml: |
    readers: &readers [analysts, auditors]
    logging:
      opensearch:
        config:
          opensearch.yml: |
            plugins.security.roles_mapping_resolution: BOTH
            node.name: ${HOSTNAME}
        securityConfig:
          rolesSecret:
          config:
            data:
              roles_mapping.yml:
                _meta: {type: rolesmapping, config_version: 2}
                readall: {backend_roles: *readers}
plain:
  opensearch.yml: "plugins.security.roles_mapping_resolution: BOTH"
  roles_mapping.yml: "readall: {backend_roles: [analysts, auditors]}"
---
about: Values whose files have the chart's own placeholders, one of them for a password
env: { .Release.Namespace: prod }
input:
  values.yaml: |
    securityConfig:
      config:
        data:
          internal_users.yml: |-
            _meta: {type: internalusers, config_version: 2}
            admin:
              hash: {{ .Values.adminHash | quote }}
              backend_roles: [admins]
          roles_mapping.yml: |-
            _meta: {type: rolesmapping, config_version: 2}
            all_access:
              backend_roles:
                - {{ .Release.Namespace }}-admins
plain:
  internal_users.yml: "{_meta: {type: internalusers, config_version: 2}, admin: {backend_roles: [admins]}}"
  roles_mapping.yml: "all_access: {backend_roles: [prod-admins]}"
---
about: The values of Elastic's chart
input:
  values.yaml: |
    esConfig:
      roles.yml: |
        clerk: {cluster: [monitor]}
plain:
  roles.yml: "clerk: {cluster: [monitor]}"
---
about: A Flux HelmRelease, with a resource of the operator in `extraObjects`
input:
  release.yaml: |
    apiVersion: helm.toolkit.fluxcd.io/v2
    kind: HelmRelease
    metadata: {name: search}
    spec:
      values:
        securityConfig:
          enabled: true
          config:
            data:
              roles.yml: |
                _meta: {type: roles, config_version: 2}
                watcher: {cluster_permissions: [cluster_monitor]}
        extraObjects:
          - apiVersion: opensearch.org/v1
            kind: OpensearchUserRoleBinding
            metadata: {name: watchers}
            spec: {users: [ann], roles: [watcher]}
plain:
  roles.yml: "watcher: {cluster_permissions: [cluster_monitor]}"
  roles_mapping.yml: "watcher: {users: [ann]}"
