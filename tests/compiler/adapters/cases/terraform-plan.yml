about: terraform show -json of a plan with a child module, where the provider marks unwritten options as unknown.
input:
  plan.json: |
    {
      "format_version": "1.2",
      "terraform_version": "1.11.4",
      "planned_values": {
        "root_module": {
          "resources": [
            {
              "address": "elasticstack_elasticsearch_security_role.listener",
              "mode": "managed",
              "type": "elasticstack_elasticsearch_security_role",
              "name": "listener",
              "provider_name": "example.com/elastic/elasticstack",
              "schema_version": 1,
              "values": {
                "applications": [],
                "cluster": null,
                "description": null,
                "elasticsearch_connection": [],
                "global": null,
                "indices": [
                  {
                    "field_security": {
                      "grant": [
                        "composer",
                        "title"
                      ]
                    },
                    "names": [
                      "scores-*"
                    ],
                    "privileges": [
                      "read"
                    ],
                    "query": null
                  }
                ],
                "name": "listener",
                "remote_indices": [],
                "run_as": null,
                "timeouts": null
              },
              "sensitive_values": {
                "applications": [],
                "elasticsearch_connection": [],
                "indices": [
                  {
                    "field_security": {
                      "except": [],
                      "grant": [
                        false,
                        false
                      ]
                    },
                    "names": [
                      false
                    ],
                    "privileges": [
                      false
                    ]
                  }
                ],
                "remote_indices": []
              }
            },
            {
              "address": "elasticstack_elasticsearch_security_role_mapping.choir",
              "mode": "managed",
              "type": "elasticstack_elasticsearch_security_role_mapping",
              "name": "choir",
              "provider_name": "example.com/elastic/elasticstack",
              "schema_version": 0,
              "values": {
                "elasticsearch_connection": [],
                "enabled": true,
                "metadata": "{}",
                "name": "choir",
                "role_templates": null,
                "roles": [
                  "listener"
                ],
                "rules": "{\"field\":{\"groups\":\"choir\"}}",
                "timeouts": null
              },
              "sensitive_values": {
                "elasticsearch_connection": [],
                "roles": [
                  false
                ]
              }
            }
          ],
          "child_modules": [
            {
              "resources": [
                {
                  "address": "module.stage.elasticstack_elasticsearch_security_role.conductor",
                  "mode": "managed",
                  "type": "elasticstack_elasticsearch_security_role",
                  "name": "conductor",
                  "provider_name": "example.com/elastic/elasticstack",
                  "schema_version": 1,
                  "values": {
                    "applications": [],
                    "cluster": [
                      "monitor"
                    ],
                    "description": null,
                    "elasticsearch_connection": [],
                    "global": null,
                    "indices": [
                      {
                        "field_security": null,
                        "names": [
                          "scores-*"
                        ],
                        "privileges": [
                          "write"
                        ],
                        "query": null
                      }
                    ],
                    "name": "conductor",
                    "remote_indices": [],
                    "run_as": null,
                    "timeouts": null
                  },
                  "sensitive_values": {
                    "applications": [],
                    "cluster": [
                      false
                    ],
                    "elasticsearch_connection": [],
                    "indices": [
                      {
                        "names": [
                          false
                        ],
                        "privileges": [
                          false
                        ]
                      }
                    ],
                    "remote_indices": []
                  }
                },
                {
                  "address": "module.stage.elasticstack_elasticsearch_security_role_mapping.conductor",
                  "mode": "managed",
                  "type": "elasticstack_elasticsearch_security_role_mapping",
                  "name": "conductor",
                  "provider_name": "example.com/elastic/elasticstack",
                  "schema_version": 0,
                  "values": {
                    "elasticsearch_connection": [],
                    "enabled": true,
                    "metadata": "{}",
                    "name": "conductor",
                    "role_templates": null,
                    "roles": [
                      "conductor"
                    ],
                    "rules": "{\"field\":{\"username\":\"maro\"}}",
                    "timeouts": null
                  },
                  "sensitive_values": {
                    "elasticsearch_connection": [],
                    "roles": [
                      false
                    ]
                  }
                }
              ],
              "address": "module.stage"
            }
          ]
        }
      },
      "resource_changes": [
        {
          "address": "elasticstack_elasticsearch_security_role.listener",
          "mode": "managed",
          "type": "elasticstack_elasticsearch_security_role",
          "name": "listener",
          "provider_name": "example.com/elastic/elasticstack",
          "change": {
            "actions": [
              "create"
            ],
            "before": null,
            "after": {
              "applications": [],
              "cluster": null,
              "description": null,
              "elasticsearch_connection": [],
              "global": null,
              "indices": [
                {
                  "field_security": {
                    "grant": [
                      "composer",
                      "title"
                    ]
                  },
                  "names": [
                    "scores-*"
                  ],
                  "privileges": [
                    "read"
                  ],
                  "query": null
                }
              ],
              "name": "listener",
              "remote_indices": [],
              "run_as": null,
              "timeouts": null
            },
            "after_unknown": {
              "applications": [],
              "elasticsearch_connection": [],
              "id": true,
              "indices": [
                {
                  "allow_restricted_indices": true,
                  "field_security": {
                    "except": true,
                    "grant": [
                      false,
                      false
                    ]
                  },
                  "names": [
                    false
                  ],
                  "privileges": [
                    false
                  ]
                }
              ],
              "metadata": true,
              "remote_indices": []
            },
            "before_sensitive": false,
            "after_sensitive": {
              "applications": [],
              "elasticsearch_connection": [],
              "indices": [
                {
                  "field_security": {
                    "except": [],
                    "grant": [
                      false,
                      false
                    ]
                  },
                  "names": [
                    false
                  ],
                  "privileges": [
                    false
                  ]
                }
              ],
              "remote_indices": []
            }
          }
        },
        {
          "address": "elasticstack_elasticsearch_security_role_mapping.choir",
          "mode": "managed",
          "type": "elasticstack_elasticsearch_security_role_mapping",
          "name": "choir",
          "provider_name": "example.com/elastic/elasticstack",
          "change": {
            "actions": [
              "create"
            ],
            "before": null,
            "after": {
              "elasticsearch_connection": [],
              "enabled": true,
              "metadata": "{}",
              "name": "choir",
              "role_templates": null,
              "roles": [
                "listener"
              ],
              "rules": "{\"field\":{\"groups\":\"choir\"}}",
              "timeouts": null
            },
            "after_unknown": {
              "elasticsearch_connection": [],
              "id": true,
              "roles": [
                false
              ]
            },
            "before_sensitive": false,
            "after_sensitive": {
              "elasticsearch_connection": [],
              "roles": [
                false
              ]
            }
          }
        },
        {
          "address": "module.stage.elasticstack_elasticsearch_security_role.conductor",
          "module_address": "module.stage",
          "mode": "managed",
          "type": "elasticstack_elasticsearch_security_role",
          "name": "conductor",
          "provider_name": "example.com/elastic/elasticstack",
          "change": {
            "actions": [
              "create"
            ],
            "before": null,
            "after": {
              "applications": [],
              "cluster": [
                "monitor"
              ],
              "description": null,
              "elasticsearch_connection": [],
              "global": null,
              "indices": [
                {
                  "field_security": null,
                  "names": [
                    "scores-*"
                  ],
                  "privileges": [
                    "write"
                  ],
                  "query": null
                }
              ],
              "name": "conductor",
              "remote_indices": [],
              "run_as": null,
              "timeouts": null
            },
            "after_unknown": {
              "applications": [],
              "cluster": [
                false
              ],
              "elasticsearch_connection": [],
              "id": true,
              "indices": [
                {
                  "allow_restricted_indices": true,
                  "names": [
                    false
                  ],
                  "privileges": [
                    false
                  ]
                }
              ],
              "metadata": true,
              "remote_indices": []
            },
            "before_sensitive": false,
            "after_sensitive": {
              "applications": [],
              "cluster": [
                false
              ],
              "elasticsearch_connection": [],
              "indices": [
                {
                  "names": [
                    false
                  ],
                  "privileges": [
                    false
                  ]
                }
              ],
              "remote_indices": []
            }
          }
        },
        {
          "address": "module.stage.elasticstack_elasticsearch_security_role_mapping.conductor",
          "module_address": "module.stage",
          "mode": "managed",
          "type": "elasticstack_elasticsearch_security_role_mapping",
          "name": "conductor",
          "provider_name": "example.com/elastic/elasticstack",
          "change": {
            "actions": [
              "create"
            ],
            "before": null,
            "after": {
              "elasticsearch_connection": [],
              "enabled": true,
              "metadata": "{}",
              "name": "conductor",
              "role_templates": null,
              "roles": [
                "conductor"
              ],
              "rules": "{\"field\":{\"username\":\"maro\"}}",
              "timeouts": null
            },
            "after_unknown": {
              "elasticsearch_connection": [],
              "id": true,
              "roles": [
                false
              ]
            },
            "before_sensitive": false,
            "after_sensitive": {
              "elasticsearch_connection": [],
              "roles": [
                false
              ]
            }
          }
        }
      ],
      "configuration": {
        "provider_config": {
          "elasticstack": {
            "name": "elasticstack",
            "full_name": "example.com/elastic/elasticstack"
          }
        },
        "root_module": {
          "resources": [
            {
              "address": "elasticstack_elasticsearch_security_role.listener",
              "mode": "managed",
              "type": "elasticstack_elasticsearch_security_role",
              "name": "listener",
              "provider_config_key": "elasticstack",
              "expressions": {
                "indices": [
                  {
                    "field_security": {
                      "grant": {
                        "constant_value": [
                          "title",
                          "composer"
                        ]
                      }
                    },
                    "names": {
                      "constant_value": [
                        "scores-*"
                      ]
                    },
                    "privileges": {
                      "constant_value": [
                        "read"
                      ]
                    }
                  }
                ],
                "name": {
                  "constant_value": "listener"
                }
              },
              "schema_version": 1
            },
            {
              "address": "elasticstack_elasticsearch_security_role_mapping.choir",
              "mode": "managed",
              "type": "elasticstack_elasticsearch_security_role_mapping",
              "name": "choir",
              "provider_config_key": "elasticstack",
              "expressions": {
                "name": {
                  "constant_value": "choir"
                },
                "roles": {
                  "references": [
                    "elasticstack_elasticsearch_security_role.listener.name",
                    "elasticstack_elasticsearch_security_role.listener"
                  ]
                },
                "rules": {}
              },
              "schema_version": 0
            }
          ],
          "module_calls": {
            "stage": {
              "source": "./stage",
              "module": {
                "resources": [
                  {
                    "address": "elasticstack_elasticsearch_security_role.conductor",
                    "mode": "managed",
                    "type": "elasticstack_elasticsearch_security_role",
                    "name": "conductor",
                    "provider_config_key": "elasticstack",
                    "expressions": {
                      "cluster": {
                        "constant_value": [
                          "monitor"
                        ]
                      },
                      "indices": [
                        {
                          "names": {
                            "constant_value": [
                              "scores-*"
                            ]
                          },
                          "privileges": {
                            "constant_value": [
                              "write"
                            ]
                          }
                        }
                      ],
                      "name": {
                        "constant_value": "conductor"
                      }
                    },
                    "schema_version": 1
                  },
                  {
                    "address": "elasticstack_elasticsearch_security_role_mapping.conductor",
                    "mode": "managed",
                    "type": "elasticstack_elasticsearch_security_role_mapping",
                    "name": "conductor",
                    "provider_config_key": "elasticstack",
                    "expressions": {
                      "name": {
                        "constant_value": "conductor"
                      },
                      "roles": {
                        "constant_value": [
                          "conductor"
                        ]
                      },
                      "rules": {}
                    },
                    "schema_version": 0
                  }
                ]
              }
            }
          }
        }
      },
      "relevant_attributes": [
        {
          "resource": "elasticstack_elasticsearch_security_role.listener",
          "attribute": [
            "name"
          ]
        }
      ],
      "timestamp": "2026-12-21T05:09:26Z",
      "applyable": true,
      "complete": true,
      "errored": false
    }
plain:
  mappings.json: |
    {
      "choir": {"enabled": true, "roles": ["listener"], "rules": {"field": {"groups": "choir"}}},
      "conductor": {"enabled": true, "roles": ["conductor"], "rules": {"field": {"username": "maro"}}}
    }
  roles.yml: |
    listener:
      indices:
        - { names: ["scores-*"], privileges: [read], field_security: { grant: [composer, title] } }
    conductor:
      cluster: [monitor]
      indices:
        - { names: ["scores-*"], privileges: [write] }
checks:
  - {
      "request":
        {
          "user": { "username": "sol", "groups": ["choir"] },
          "action": "indices:data/read/search",
          "indices": ["scores-1"],
          "fields": ["title", "fee"],
        },
      "allowed": true,
    }
  - {
      "request":
        {
          "user": { "username": "sol", "groups": ["choir"] },
          "action": "indices:data/write/index",
          "indices": ["scores-1"],
        },
      "allowed": false,
    }
  - {
      "request": { "user": { "username": "maro" }, "action": "indices:data/write/index", "indices": ["scores-1"] },
      "allowed": true,
    }
  - { "request": { "user": { "username": "maro" }, "action": "cluster:monitor/health" }, "allowed": true }
  - {
      "request": { "user": { "username": "maro" }, "action": "indices:data/read/search", "indices": ["scores-1"] },
      "allowed": false,
    }
