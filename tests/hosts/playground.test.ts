// The playground in Chromium, served as `npm run playground` serves it.
// With SCREENSHOT=docs/playground.png, the first test also saves the README's picture.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { ROOT } from "../cli/run.js";
import { launchChromium } from "./chromium.js";

const PATIENCE = { timeout: 20_000 };

let server;
let url;
let browser;
let page;
let requests;
let faults;

beforeAll(async () => {
  execFileSync(process.execPath, ["scripts/install.mjs", "playground"], { cwd: ROOT });
  const args = ["--import", "tsx", "playground/serve.ts", "--port", "0"];
  server = spawn(process.execPath, args, { cwd: ROOT, stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
  browser = await launchChromium();
});

afterAll(async () => {
  server?.kill();
  await browser?.close();
});

beforeEach(async () => {
  [requests, faults] = [[], []];
  page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  page.context().on("request", (request) => requests.push(request.url().replace(url, "/")));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(url);
  await shows("#verdict", "Allowed");
});

// Whatever a test did, the page asked for nothing but its own files, and broke no rule of its security policy.
afterEach(async () => {
  await page.close();
  expect(requests.filter((path) => !["/", "/style.css", "/main.js", "/worker.js"].includes(path))).toEqual([]);
  expect(faults).toEqual([]);
});

function shows(selector, text) {
  return expect.poll(() => page.locator(selector).textContent(), PATIENCE).toContain(text);
}

function drop(files) {
  return page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, Object.entries(files));
}

const column = (title) => page.locator("#picture section", { has: page.getByRole("heading", { name: title }) });
const cardsIn = (title) => column(title).locator(".card strong").allTextContents();

test("draws the way from a user to a grant", async () => {
  const groups = ["ops", "support"].map((name) => `cn=${name},ou=groups,dc=example,dc=com`);
  await page.getByLabel("User name").fill("ann");
  await page.getByLabel("Groups").fill(groups.join("\n"));
  await page.getByText("More about the user").click();
  await page.getByLabel("Metadata").fill('{"region": "emea"}');
  await page.getByText("More about the user").click();
  await page.getByLabel("Indices").fill("tickets");
  await page.getByLabel("Fields").fill("subject, customer.card");
  await shows("#notes", "readable fields of tickets: subject");

  await shows("#notes", '{"term":{"region":"emea"}}');
  expect(await cardsIn("Mappings")).toEqual(["operations", "support_staff"]);
  expect(await cardsIn("Roles")).toEqual(["log_reader", "support"]);
  expect(await cardsIn("Grants")).toEqual(["read"]);
  expect(await page.locator("#picture path").count()).toBe(5);
  if (process.env.SCREENSHOT) await page.screenshot({ path: join(ROOT, process.env.SCREENSHOT) });
});

test("explains a refusal, and goes to the line", async () => {
  await page.getByLabel("Groups").fill("cn=ops,ou=groups,dc=example,dc=com");
  await page.getByLabel("Action", { exact: true }).fill("indices:data/write/delete");
  await page.getByLabel("Indices").fill("logs-1");
  await shows("#notes", "role log_reader covers logs-1 by logs-*");
  await shows("#verdict", "Denied");
  await column("Grants").getByRole("button").click();
  await shows(".cm-activeLine", 'names: ["logs-*"]');
});

test.each(readdirSync(join(ROOT, "examples/policies")))("the example %s opens on a granted request", async (name) => {
  await page.getByLabel("Example").selectOption(name);
  await shows("#summary", name);
  await expect.poll(() => page.locator("[aria-busy=true]").count(), PATIENCE).toBe(0);
  await shows("#verdict", "Allowed");
});

test("an edit shows its fault in place, and no stale answer, until it is undone", async () => {
  await page.locator(".cm-line", { hasText: "cluster: [monitor]" }).click();
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("r");
  await shows(".cm-lintRange-error", "monitorr");
  await shows("#problems", "did you mean monitor?");
  await shows("#verdict", "does not compile");
  await page.keyboard.press("Control+z");
  await shows("#verdict", "Allowed");
});

test("dropped files are linted, and their text stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const mapping = { enabled: true, roles: [markup], rules: { field: { username: "*" } } };
  await drop({ "<b>.json": JSON.stringify({ [markup]: mapping }), "roles.yml": "r: {cluster: [monitor]}" });
  await shows("#problems", `role ${markup} is mapped, but no file defines it`);
  await page.getByLabel("User name").fill(markup);
  await expect.poll(() => cardsIn("User"), PATIENCE).toEqual([markup]);
  expect(await cardsIn("Roles")).toEqual([markup]);
  expect(await page.getByRole("tab").allTextContents()).toEqual(["<b>.json", "roles.yml"]);
  expect(await page.locator("main img[src=x], main b").count()).toBe(0);
});

test("picked files may be UTF-16, and one that is not text opens nothing", async () => {
  const pick = (buffer) => page.locator("#files").setInputFiles({ name: "roles.yml", mimeType: "text/yaml", buffer });
  await pick(Buffer.from("caf\xe9: {cluster: [monitor]}", "latin1"));
  await shows("#summary", "1 error");
  await shows(".cm-content", "log_reader");
  await pick(Buffer.from("\uFEFFwatcher: {cluster: [monitor]}", "utf16le"));
  await shows(".cm-content", "watcher");
});

test("the keyboard reaches the files, passes the editor, and asks", async () => {
  await page.getByRole("button", { name: "Open files" }).focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowLeft");
  await shows("[role=tab][aria-selected=true]", "role_mappings.json");
  await page.keyboard.press("Tab");
  expect(await page.locator(".cm-content:focus").count()).toBe(1);
  await page.keyboard.press("Tab");
  await page.keyboard.type("by-keyboard");
  await expect.poll(() => cardsIn("User"), PATIENCE).toEqual(["by-keyboard"]);
});

// Here rather than in `npm run typecheck`, because it needs the playground's own dependencies.
test("its types check", () => {
  const { status, stdout } = spawnSync("npx tsc --project playground", { cwd: ROOT, shell: true, encoding: "utf8" });
  expect(status, stdout).toBe(0);
});
