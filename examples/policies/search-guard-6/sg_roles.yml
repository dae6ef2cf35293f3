# Roles, in the spelling of configuration version 1. The stock action groups (READ, CRUD, ...) need no file.

log_reader:
  cluster: [CLUSTER_MONITOR, CLUSTER_COMPOSITE_OPS_RO]
  indices:
    "logs-*":
      "*": [READ]
  tenants:
    operations: RO

# Support staff see the tickets of their own region, without card numbers.
support:
  indices:
    "tickets-*":
      "*": [READ]
      _dls_: '{"term": {"region": "${attr.internal.region}"}}'
      _fls_: ["~customer.card"]
      _masked_fields_: ["customer.email"]

own_notes:
  indices:
    "notes-${user_name}":
      note: [CRUD]
