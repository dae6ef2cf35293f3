about: A script for OpenSearch with joined options, an array, pipes, a wait loop and a file that it writes
env: { TEAM: kiln }
input:
  bootstrap: |
    #!/bin/bash
    CURL="curl -sk"
    AUTH=(-u "admin:$PASSWORD" -H 'Content-Type: application/json')
    API=https://$(hostname):9200/_plugins/_security/api
    until $CURL "$API/health"; do sleep 1; done

    echo "Creating $API/roles/$TEAM"
    cat <<'JSON' | $CURL "${AUTH[@]}" -sXPUT "$API/roles/$TEAM" --data-binary @- && echo done
    {"index_permissions": [{"index_patterns": ["notes-${user.name}"], "allowed_actions": ["crud"]}]}
    JSON
    cat > /tmp/mapping.json <<-JSON
    	{"backend_roles": ["${TEAM}-${SHIFT:-day}"]}
    	JSON
    status=$(sudo curl --request PUT --url "$API/rolesmapping/$TEAM?pretty" --json @/tmp/mapping.json) || exit 1
    exit
    curl -X PUT "$API/rolesmapping/all_access" -d '{"users": ["*"]}'
plain:
  roles.yml: 'kiln: {index_permissions: [{index_patterns: ["notes-${user.name}"], allowed_actions: [crud]}]}'
  roles_mapping.yml: "kiln: {backend_roles: [kiln-day]}"
---
about: A script for Elasticsearch and Kibana with escaped quotes, a user, and a body beside the script
input:
  setup.sh: |
    HERE="$(cd "$(dirname "$0")" && pwd)"
    export INDEX=ledger
    if ! curl -f -X PUT https://elastic:hunter2@localhost:9200/_security/role/clerk \
      -d "{\"indices\": [{\"names\": [\"$INDEX\", "'"$literal"'"], \"privileges\": [\"read\"]}]}"; then
      exit 1
    fi
    curl "$ES/_security/user/ann" -d "{\"password\": \"$ANN_PASSWORD\", \"roles\": [\"clerk\"]}"
    curl -X POST "$ES/_security/user/kibana_system/_password" -d "{\"password\": \"$(cat secret)\"}"
    curl -T "$HERE/body.json" -H 'kbn-xsrf: true' "$KIBANA/api/security/role/charts"
  body.json: '{"elasticsearch": {"cluster": ["monitor"]}}'
plain:
  roles.yml: |
    clerk: {indices: [{names: [ledger, $literal], privileges: [read]}]}
    charts: {cluster: [monitor]}
  users.json: '{"ann": {"username": "ann", "roles": ["clerk"], "enabled": true}}'
---
about: Console text in lower case, saved as JSON, with Kibana's bulk request and a variable
env: { team: kiln }
input:
  console.json: |
    // Roles
    /* of the
       pottery */
    post kbn:api/security/roles
    {"roles": {"potter": {"elasticsearch": {"cluster": ["monitor"]}, "kibana": [{"base": ["read"]}]}}}
    put /_security/role_mapping/${team} {"enabled": true, "roles": ["potter"], "rules": {"field": {"groups": "${team}"}}}
    DELETE _security/oauth2/token
    {"token": "x"}
plain:
  roles.yml: 'potter: {cluster: [monitor], applications: [{application: kibana-.kibana, privileges: [read], resources: ["*"]}]}'
  kiln.json: '{"enabled": true, "roles": ["potter"], "rules": {"field": {"groups": "kiln"}}}'
---
about: Console text with full URLs, where a later request replaces an earlier one
warnings: [redefined]
input:
  security.http: |
    PUT https://localhost:9200/_opendistro/_security/api/rolesmapping/readall
    {"users": ["*"]}

    ### Not everyone after all
    PUT https://localhost:9200/_plugins/_security/api/rolesmapping/readall
    {"users": ["ann"]}
plain:
  roles_mapping.yml: "{_meta: {type: rolesmapping, config_version: 2}, readall: {users: [ann]}}"
