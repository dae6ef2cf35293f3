// Parses a template and renders it in one step.

import { expect } from "vitest";
import { renderQuery, renderRoles } from "../../../bindings/users/templates.js";
import { parseMustache } from "../../../compiler/templates/mustache.js";
import { parseVariableQuery } from "../../../compiler/templates/variables.js";

export function roleName(source, user, options = {}) {
  return renderRoles(parseMustache(source, { target: "roles", ...options }), false, { username: "u", ...user })[0];
}

export function mustacheQuery(source, metadata = {}, options = {}) {
  return renderQuery(parseMustache(source, { target: "query", ...options }), { username: "u", metadata }, ["r"]);
}

export function variableQuery(text, user = {}, dialect = "search-guard-7") {
  return renderQuery(parseVariableQuery(text, dialect), { username: "u", ...user }, ["mapped"]);
}

/** Matches an error with this code, whose message holds these words. */
export function problem(code, words = "") {
  return expect.objectContaining({ code, message: expect.stringContaining(words) });
}
