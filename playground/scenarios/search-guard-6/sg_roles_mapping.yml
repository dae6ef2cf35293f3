own_notes:
  users: ["*"]
