// The examples. Each is a small policy from playground/scenarios/, a first question and a sentence on what to try.

import type { Files, FormValues, View, Workspace } from "./workspace.js";

/** The texts by their paths, such as `shop/roles.yml`. The build puts them in. */
declare const SCENARIO_FILES: Files;

export interface Scenario {
  readonly title: string;
  readonly hint: string;
  readonly workspace: Workspace;
}

const ANN = {
  username: "ann",
  groups: "support\nops",
  metadata: '{"region": "emea"}',
  privilege: "read",
  indices: "tickets-2026",
  fields: "subject, customer.card",
  rest: "GET /tickets-2026/_search",
};
const ANALYST = {
  username: "priya",
  groups: "analysts",
  privilege: "read",
  indices: "customers",
  fields: "name, email, phone",
  rest: "GET /customers/_search",
};
const REFUSAL = `{"error": {"type": "security_exception", "reason": "action [indices:data/read/search] is unauthorized for user [wall] with effective roles [dashboards] on indices [orders], this action is granted by the index privileges [read,all]"}, "status": 403}`;

export const SCENARIOS: readonly Scenario[] = [
  {
    title: "Limit the tickets that support staff see",
    hint: "Ann reads only her region's tickets, without card numbers: ask for `write` instead of `read`, or take her out of `support`.",
    workspace: workspaceOf("shop", "ask", ANN),
  },
  {
    title: "Fix a 403",
    hint: "The dashboard on the office wall gets a 403 from Elasticsearch: apply the fix, then see under Changes what it gives away.",
    workspace: workspaceOf("shop", "ask", { ...ANN, kind: "refusal", refusal: REFUSAL }),
  },
  {
    title: "List everything that a user can reach",
    hint: 'Ann\'s groups give her two roles: add `"payroll"` to the `names` of `log_reader`, and watch it appear in her list.',
    workspace: workspaceOf("shop", "what-can", ANN),
  },
  {
    title: "Audit which roles reach which indices",
    hint: "Two of these OpenSearch roles can read the staff records: select their cells under `hr-staff` to see which one sees salaries.",
    workspace: workspaceOf("analytics", "matrix", ANALYST),
  },
  {
    title: "Review a change before it goes live",
    hint: "A colleague tidied `roles.yml` and gave away more than they meant to: change `s*` back to `sales-*`, and mask `phone` again.",
    workspace: {
      ...workspaceOf("analytics", "changes", ANALYST),
      files: { ...filesIn("analytics"), ...filesIn("analytics-edited") },
    },
  },
  {
    title: "Keep the audit trail out of reach",
    hint: "This Search Guard 7 role excludes the audit logs, so a search of all logs is denied: try `GET /logs-app-*/_search`.",
    workspace: workspaceOf("search-guard-7", "ask", {
      username: "kirk",
      groups: "devops",
      kind: "rest",
      rest: "GET /logs-*/_search",
      privilege: "SGS_READ",
      indices: "logs-app-1",
    }),
  },
  {
    title: "Give each user an index of their own",
    hint: "This Search Guard 6 role puts the user's name into its pattern: rename the user to `bo`, and Ann's notes are denied.",
    workspace: workspaceOf("search-guard-6", "ask", {
      username: "ann",
      privilege: "CRUD",
      indices: "notes-ann",
      rest: "GET /notes-ann/_search",
    }),
  },
];

function workspaceOf(folder: string, view: View, form: FormValues): Workspace {
  const files = filesIn(folder);
  return { files, original: files, options: {}, view, form };
}

function filesIn(folder: string): Files {
  const entries = Object.entries(SCENARIO_FILES).filter(([path]) => path.startsWith(`${folder}/`));
  return Object.fromEntries(entries.map(([path, text]) => [path.slice(folder.length + 1), text]));
}
