# Filebeat on the web servers.
shipper:
  cluster: [monitor, manage_ingest_pipelines]
  indices:
    - names: ["weblogs-*", "traces-*"]
      privileges: [all]

# The support team sees only its own region.
support:
  indices:
    - names: ["orders", "customers", "invoices"]
      privileges: [read, write]
      query: '{"term": {"region": "north"}}'

contractor:
  indices:
    - names: ["*"]
      privileges: [read]
