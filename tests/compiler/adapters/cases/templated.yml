about: Unfilled placeholders, one of them under except, where literal text would let everyone in.
refusedWith: ["visitors_group", "LAB_CODE", "--env"]
input:
  roles.yml: |
    lab_staff:
      indices:
        - names: ["samples-${LAB_CODE}-*", "protocols"]
          privileges: [read]
  staff.json: |
    {
      "enabled": true,
      "roles": [
        "lab_staff"
      ],
      "rules": {
        "all": [
          {
            "field": {
              "realm.name": "campus"
            }
          },
          {
            "except": {
              "field": {
                "groups": "{{ visitors_group }}"
              }
            }
          }
        ]
      }
    }
