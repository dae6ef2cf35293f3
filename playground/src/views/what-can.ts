// Everything that one user may do, as a table for each kind of permission.

import type { Permission, ReachableIndex, Restrictions, WhatCanResult } from "../../../analysis/index.js";
import { type Child, code, codeList, countOf, element, inBatches, scrollable, section, sentence } from "../ui/dom.js";
import { type Actions, placeButton, type Rendered, remarkList } from "./view.js";

const MAX_DETAILS = 8;
const KINDS = { index: "", alias: "alias", data_stream: "data stream" };

type Columns<Row> = Record<string, (row: Row) => Child>;

export function renderPermissions(result: WhatCanResult & { username?: string }, actions: Actions): Rendered {
  const { username, roles, catalog, warnings } = result;
  const targets = (entry: Permission): Child => codeList(entry.targets);
  const privileges = (entry: Permission): Child => codeList(entry.privileges);
  const entries = <Entry extends Permission>(title: string, rows: readonly Entry[], columns: Columns<Entry>): Child => {
    const from = (entry: Entry): Child =>
      lines(code(entry.role), placeButton(entry.place, actions) ?? muted("built in"));
    const hasLimits = rows.some((entry) => limitsOf(entry).length > 0);
    const limits: Columns<Entry> = hasLimits ? { Restrictions: (entry) => lines(...limitsOf(entry)) } : {};
    return table(title, rows, { ...columns, ...limits, Role: from });
  };

  const content = [
    remarkList(warnings, "warning", actions),
    entries("Indices", result.indices, { Pattern: targets, Privileges: privileges }),
    entries("Cluster", result.cluster, { Privilege: privileges }),
    entries("Tenants", result.tenants, {
      Tenant: targets,
      Access: (entry) => (entry.privileges[0] === "RW" ? "read and write" : "read only"),
    }),
    entries("Run as", result.run_as, { User: targets }),
    entries("Applications", result.applications, {
      Application: ({ application }) => code(application),
      Resources: targets,
      Privileges: privileges,
    }),
    entries("Excluded, whatever is granted above", result.exclusions, {
      On: (entry) => (entry.targets.length > 0 ? targets(entry) : "the cluster"),
      Privileges: privileges,
    }),
    catalog?.length === 0 && element("p", "muted", "The user can reach none of the indices in the catalog."),
    table("In the catalog, with all roles combined", catalog ?? [], {
      Name: ({ name, kind }) => element("span", "", code(name), " ", muted(KINDS[kind])),
      Privileges: (index) =>
        lines(codeList(index.privileges), index.partial.length > 0 && detail("Part of", index.partial)),
      Restrictions: restrictionsIn,
    }),
  ];

  const names = roles.map(({ name, defined }) => `\`${name}\`${defined === "nowhere" ? " (not defined)" : ""}`);
  const message = `\`${username}\` ${names.length > 0 ? `has ${names.join(", ")}` : "matches no role mapping"}`;
  const word = roles.length === 0 ? "No roles" : countOf(roles.length, "role");
  return { verdict: { tone: roles.length === 0 ? "warning" : "plain", word, message }, content };
}

function table<Row>(title: string, rows: readonly Row[], columns: Columns<Row>): Child {
  if (rows.length === 0) return undefined;
  const headings = element("tr", "", ...Object.keys(columns).map((name) => element("th", "", name)));
  const body = element("tbody", "");
  const whole = element("table", "listing", element("thead", "", headings), body);
  const cellsOf = (row: Row): HTMLElement[] => Object.values(columns).map((cell) => element("td", "", cell(row)));
  return section(
    title,
    inBatches(rows, (row) => element("tr", "", ...cellsOf(row)), body, scrollable(title, whole)),
  );
}

function restrictionsIn({ name, restrictions }: ReachableIndex): Child {
  const groups = restrictions.slice(0, MAX_DETAILS).map((group) => {
    const where = group.indices.join() !== name && detail("In", group.indices);
    return lines(where, ...limitsOf(group));
  });
  return element("div", "stack tight", ...groups, andMore(restrictions));
}

function limitsOf(entry: Restrictions & { notes?: string[] }): HTMLElement[] {
  const { queries, only_fields, hidden_fields, masked_fields, notes = [] } = entry;
  const matching = queries?.filter((query) => !("match_none" in query)).map((query) => JSON.stringify(query));
  const details = [
    matching && detail("Documents:", matching, " or "),
    only_fields && detail("Only the fields:", only_fields),
    hidden_fields && detail("Hidden:", hidden_fields),
    masked_fields && detail("Masked:", masked_fields),
  ];
  return [...details, ...notes.slice(0, MAX_DETAILS).map((note) => sentence(note, "muted")), andMore(notes)].filter(
    (each) => each !== undefined,
  );
}

function detail(label: string, names: readonly string[], separator?: string): HTMLElement {
  return element("span", "", muted(label), " ", names.length > 0 ? codeList(names, separator) : "none");
}

function andMore({ length }: readonly unknown[]): HTMLElement | undefined {
  return length > MAX_DETAILS ? muted(`and ${length - MAX_DETAILS} more`) : undefined;
}

function lines(...children: Child[]): HTMLElement {
  return element("div", "lines", ...children);
}

function muted(text: string): HTMLElement {
  return element("span", "muted", text);
}
