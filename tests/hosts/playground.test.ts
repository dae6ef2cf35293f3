// The playground's scenarios and views. With SCREENSHOT=docs/playground.png, the first test saves the README's picture.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../cli/run.js";
import {
  chooseScenario,
  chooseView,
  fill,
  openPolicy,
  PATIENCE,
  page,
  press,
  retypeLine,
  settled,
  shows,
  usePlayground,
} from "./playground/page.js";

usePlayground();

const cardsIn = (title) =>
  page
    .locator(".column", { has: page.getByRole("heading", { name: title }) })
    .locator(".card strong")
    .allTextContents();

/** The text of each cell that grants something, by role and column. */
async function matrix() {
  await settled();
  const [[, ...columns], ...rows] = await page
    .locator(".matrix tr")
    .evaluateAll((lines) => lines.map(({ children }) => Array.from(children, (cell) => cell.textContent.trim())));
  const granted = (cells) =>
    cells.map((cell, position) => [columns[position], cell]).filter(([, cell]) => cell !== "–");
  return Object.fromEntries(rows.map(([role, ...cells]) => [role, Object.fromEntries(granted(cells))]));
}

describe("each scenario does what its hint says", () => {
  test("the first one", async () => {
    await shows("#verdict", "Allowed ann has read on tickets-2026, with restrictions");
    await shows(
      "#details",
      'those that match {"term":{"region":"emea"}}Readable fieldssubjectHidden fieldscustomer.card',
    );
    expect(await cardsIn("Mappings")).toEqual(["operations", "support_staff"]);
    expect(await cardsIn("Roles")).toEqual(["log_reader", "support"]);
    expect(await cardsIn("Grants")).toEqual(["read"]);
    await expect.poll(() => page.locator(".picture path").count()).toBe(5);
    if (process.env.SCREENSHOT) await page.screenshot({ path: join(ROOT, process.env.SCREENSHOT) });

    await fill("Privilege or action", "write");
    await shows("#verdict", "Denied ann does not have write");
    await fill("Privilege or action", "read");
    await page.getByLabel("Groups, one a line").first().fill("ops");
    await shows("#verdict", "Denied ann does not have read");
    await shows("#details", "What would allow it");
  });

  test("a 403 is fixed, and Undo takes the fix back", async () => {
    await chooseScenario("Fix a 403");
    await shows("#details", "In role dashboards, add read on orders");
    await press("Apply the fix");
    await shows("#verdict", "Allowed");
    await chooseView("Changes");
    await shows("#verdict", "Access widens");
    await shows(".patch .added", "orders");
    await page.locator(".cm-content").press("Control+z");
    await shows("#verdict", "No edits yet");
  });

  test("what a user can do", async () => {
    await chooseScenario("List everything that a user can reach");
    await shows("#details", "logs-app data streamread, view_index_metadata");
    expect(await page.locator("#details").textContent()).not.toContain("payroll");
    await retypeLine('["logs-*"]', '- names: ["logs-*", "payroll"]');
    await shows("#details", "payroll read, view_index_metadata");
  });

  test("the access matrix", async () => {
    await chooseScenario("Audit which roles reach which indices");
    expect(await matrix()).toEqual({
      analyst: { customers: "read FLS", "sales-*": "read" },
      emea_manager: { "hr-*": "read some DLS FLS", "hr-staff": "read DLS FLS", "sales-*": "read DLS" },
      human_resources: { "hr-*": "read, write", "hr-staff": "read, write" },
      importer: { customers: "write", "sales-*": "write" },
      platform: {
        customers: "manage",
        "hr-*": "other",
        "hr-staff": "other",
        "logs-*": "read, write, manage",
        "sales-*": "manage",
      },
    });
    await press("read DLS FLS");
    await shows("#details", "~salary");
    await press("roles.yml:19");
    await shows(".cm-activeLine", "hr-staff");
  });

  test("a change is reviewed", async () => {
    await chooseScenario("Review a change before it goes live");
    await shows("#verdict", "Access widens 2 changes widen access, 1 change narrows it");
    await retypeLine('["s*"]', '- index_patterns: ["sales-*"]');
    await retypeLine("[email]", "masked_fields: [email, phone]");
    await shows("#verdict", "Access only narrows");
    await press("Ask this");
    await shows("#verdict", "may not run indices:data/write/");
  });

  test("a REST call", async () => {
    await chooseScenario("Keep the audit trail out of reach");
    await shows("#verdict", "Denied kirk may not send GET /logs-*/_search");
    await fill("Method and path", "GET /logs-app-*/_search");
    await shows("#verdict", "Allowed");
  });

  test("an index for each user", async () => {
    await chooseScenario("Give each user an index of their own");
    await shows("#verdict", "Allowed");
    await fill("User name", "bo");
    await shows("#verdict", "Denied");
  });
});

test.each([
  ["Privilege or action", "raed", "did you mean read?"],
  ["Privilege or action", "", "Enter a privilege"],
  ["Indices", "", "applies to indices"],
  ["Metadata, as JSON", "{", "as a JSON object"],
])("%s set to %j gets no verdict", async (label, text, message) => {
  await fill(label, text);
  await shows("#verdict", message);
  await shows("#verdict", "No answer");
});

test("a bulk call is judged by its body, and a text without a refusal is not judged", async () => {
  await page.getByRole("radio", { name: "REST call" }).check();
  await fill("User name", "shipper-1");
  await fill("Method and path", "POST /_bulk");
  await fill("Body", '{"create":{"_index":"logs-app"}}\n{}\n');
  await shows("#verdict", "Allowed");
  await fill("Body", '{"create":{"_index":"payroll"}}\n{}\n');
  await shows("#verdict", "Denied");
  await page.getByRole("radio", { name: "Paste a 403" }).check();
  await fill("The response, exception or log line", "404 Not Found");
  await shows("#verdict", "No answer");
});

test("an error shows in place, and no old answer, until it is undone", async () => {
  await retypeLine("cluster: [monitor]", "cluster: [monitorr]");
  await shows(".cm-lintRange-error", "monitorr");
  await shows("#problems", "id you mean monitor?");
  await shows("#verdict", "does not compile");
  await page.keyboard.press("Control+z");
  await shows("#verdict", "Allowed");
});

test("the editor completes a privilege and a key", async () => {
  const completeWith = async (typed, option) => {
    await page.keyboard.type(typed);
    await page.getByRole("option", { name: option, exact: true }).click();
  };
  await retypeLine("privileges: [read]", "privileges: [");
  await completeWith("view_", "view_index_metadata");
  await page.keyboard.type("]\n");
  await completeWith("allow", "allow_restricted_indices");
  await page.keyboard.type("false");
  await shows(".cm-content", "privileges: [view_index_metadata]      allow_restricted_indices: false");
  await shows("#verdict", "Denied");
});

describe("the access matrix", () => {
  const entry = (names, privileges, more = {}) => ({ names, privileges, ...more });
  const open = async (files) => {
    await openPolicy(files);
    await chooseView("Access matrix");
  };

  test("counts wildcards, restricted indices, overlapping entries and remote entries as Elasticsearch does", async () => {
    const query = '{"term":{"a":"b"}}';
    const roles = {
      everything: { indices: [entry(["*"], ["read"])] },
      lifted: { indices: [entry(["logs-*"], ["read"], { query }), entry(["logs-app"], ["read", "create_doc"])] },
      remote: {
        indices: [entry(["east:logs"], ["read"])],
        remote_indices: [entry(["logs-*"], ["read"], { clusters: ["east"] })],
      },
      security: { indices: [entry([".security-7"], ["read"], { allow_restricted_indices: true })] },
    };
    await open({ "roles.yml": JSON.stringify(roles) });
    const { everything, lifted, remote, security } = await matrix();
    expect(await page.locator(".matrix thead code").allTextContents()).toEqual([
      "*",
      ".security-7",
      "logs-*",
      "logs-app",
    ]);
    expect(everything).toEqual({ "*": "read", "logs-*": "read", "logs-app": "read" });
    expect(lifted).toMatchObject({ "logs-*": "read, write (some) DLS on some", "logs-app": "read, write" });
    expect([remote, security]).toEqual([{}, { ".security-7": "read" }]);

    await fill("Filter the indices", "payroll");
    await expect.poll(matrix, PATIENCE).toEqual({ everything: { payroll: "read" } });
  });

  test("shows exclusions and variables as partial access", async () => {
    await chooseScenario("Keep the audit trail out of reach");
    await chooseView("Access matrix");
    expect(await matrix()).toEqual({ log_reader: { "logs-*": "read some" } });
    await chooseScenario("Give each user an index of their own");
    await chooseView("Access matrix");
    expect(await matrix()).toEqual({ own_notes: { "notes-${user_name}": "read, write some" } });
  });

  test("has the catalog's names as columns, and pages of roles", async () => {
    await chooseView("Access matrix");
    await page.getByLabel("Columns").selectOption("catalog");
    await expect.poll(matrix, PATIENCE).toMatchObject({ log_shipper: { "logs-app": "write" } });

    const names = Array.from({ length: 30 }, (_, number) => `r${number + 10}`);
    await open({
      "roles.yml": names.map((name) => `${name}: {indices: [{names: [${name}], privileges: [read]}]}`).join("\n"),
    });
    await press("Next roles");
    await expect.poll(async () => Object.keys(await matrix()), PATIENCE).toEqual(names.slice(25));
  });
});
