// Writes the page that lists the known actions.

import { findActions } from "rolecast/analysis";
import { NOTICE } from "./text.js";

const PRODUCTS = { elasticsearch: "Elasticsearch", opensearch: "OpenSearch" };

const INTRODUCTION = `This page lists the actions that rolecast knows, with the REST calls that always need them. An action
without a call is checked only for some data, is internal to the server, or belongs to an API that rolecast has no route for.
[\`rolecast actions\`](actions.md) also lists the privileges that include an action, and covers Search Guard.`;

/** An action such as `cluster:monitor/state` is needed by dozens of calls. */
const MOST_CALLS = 4;

export function actionsPage() {
  const sections = Object.entries(PRODUCTS).flatMap(([dialect, product]) => {
    const actions = findActions("", { dialect });
    return ["index", "cluster"].map((level) => {
      const lines = actions.filter((each) => each.level === level).map(lineOf);
      return `## ${product} ${level} actions\n\n${lines.join("\n")}`;
    });
  });
  return `${["# List of actions", NOTICE, INTRODUCTION, ...sections].join("\n\n")}\n`;
}

function lineOf({ action, rest }) {
  const calls = rest.slice(0, MOST_CALLS).map((call) => `\`${call}\``);
  const more = rest.length > MOST_CALLS ? ` and ${rest.length - MOST_CALLS} more` : "";
  return calls.length === 0 ? `- \`${action}\`` : `- \`${action}\`: ${calls.join(", ")}${more}`;
}
