_sg_meta:
  type: config
  config_version: 2

sg_config:
  dynamic:
    hosts_resolver_mode: ip-only
    authc:
      jwt:
        http_enabled: true
        order: 0
        http_authenticator:
          type: jwt
          challenge: false
          config:
            subject_key: sub
            roles_key: roles
        authentication_backend:
          type: noop
      basic:
        http_enabled: true
        order: 1
        http_authenticator:
          type: basic
        authentication_backend:
          type: intern
