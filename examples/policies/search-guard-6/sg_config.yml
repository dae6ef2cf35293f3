searchguard:
  dynamic:
    hosts_resolver_mode: ip-only
    multi_rolespan_enabled: true
