# The workload for OPA. The roles are data, looked up by key, and patterns are string tests wherever they can be.
package bench

default allow := false

allow if {
	some name in input.roles
	permits(data.roles[name])
}

permits(role) if {
	role.actions[input.action]
	matches(role)
}

matches(role) if input.index == role.exact

matches(role) if startswith(input.index, role.prefix)

matches(role) if endswith(input.index, role.suffix)

# Regular expressions are slow in OPA, so a cheap test comes first.
matches(role) if {
	startswith(input.index, role.regexp_prefix)
	regex.match(role.regexp, input.index)
}
