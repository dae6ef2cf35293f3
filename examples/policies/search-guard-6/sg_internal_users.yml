# In version 1, `roles` are backend roles. A server also needs a `hash` for each user.

kirk:
  roles: [devops, support]
  attributes:
    region: emea
