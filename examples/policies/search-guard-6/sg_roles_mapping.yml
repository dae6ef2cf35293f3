log_reader:
  backendroles: [devops]
  hosts: ["192.0.2.*"]

support:
  backendroles: [support]

own_notes:
  users: ["*"]
