about: A Search Guard FLX roles file, which has no header and takes payroll away with a minus sign.
refusedWith: ["FLX", "sg_roles.yml"]
input:
  sg_roles.yml: |
    staff:
      cluster_permissions: [SGS_CLUSTER_COMPOSITE_OPS_RO]
      index_permissions:
        - index_patterns: ["*", "-payroll*"]
          allowed_actions: [SGS_READ]
  sg_roles_mapping.yml: |
    staff:
      backend_roles: [employees]
