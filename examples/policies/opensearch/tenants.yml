_meta:
  type: tenants
  config_version: 2

operations:
  description: Dashboards of the operations team
