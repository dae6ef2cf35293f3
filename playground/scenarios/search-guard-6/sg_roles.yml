# Each user has an index of their own.
own_notes:
  cluster: [CLUSTER_COMPOSITE_OPS]
  indices:
    "notes-${user_name}":
      "*": [CRUD]
