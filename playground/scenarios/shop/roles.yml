# Support staff see the tickets of their own region,
# without card numbers.
support:
  indices:
    - names: ["tickets", "tickets-*"]
      privileges: [read]
      field_security:
        grant: ["*"]
        except: ["customer.card"]
      query:
        template:
          source:
            term:
              region: "{{_user.metadata.region}}"

log_reader:
  cluster: [monitor]
  indices:
    - names: ["logs-*"]
      privileges: [read, view_index_metadata]

log_shipper:
  indices:
    - names: ["logs-*"]
      privileges: [create_doc, auto_configure]

# The dashboards on the office wall.
dashboards:
  indices:
    - names: ["weblogs-*"]
      privileges: [read]
