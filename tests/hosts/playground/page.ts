// Opens the playground in Chromium before each test, and checks after it that the page sent nothing anywhere.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { deflateSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { MAIN } from "../../cli/run.js";
import { launchChromium } from "../chromium.js";

export const PATIENCE = { timeout: 60_000 };
const OWN_FILE =
  /^(?:blob:|data:|http:\/\/127\.0\.0\.1:\d+\/(?:[\w/]+\/)?(?:style\.css|(?:main|worker|opened-policy)\.js)?$)/;

export let page;
export let url;

const servers = [];
let browser;
let requests;
let errors;

/** Resolves to the address that `rolecast playground` prints. */
export async function serve(...args) {
  const options = { stdio: ["ignore", "pipe", "inherit"] };
  const server = spawn(process.execPath, [MAIN, "playground", ...args, "--port", "0"], options);
  servers.push(server);
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  return /http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0];
}

export function usePlayground() {
  beforeAll(async () => {
    [url, browser] = await Promise.all([serve(), launchChromium()]);
  });
  afterAll(async () => {
    for (const server of servers) server.kill();
    await browser?.close();
  });
  beforeEach(async () => {
    [requests, errors] = [[], []];
    page = await browser.newPage({ viewport: { width: 1440, height: 940 } });
    page.setDefaultTimeout(PATIENCE.timeout);
    page.context().on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await visit(url);
  });
  afterEach(async () => {
    await page.context().close();
    expect(requests.filter((each) => !OWN_FILE.test(each))).toEqual([]);
    expect(errors).toEqual([]);
  });
}

/** Loads the page afresh, even if only the fragment differs. */
export async function visit(address) {
  await page.goto("about:blank");
  await page.goto(address);
  await settled();
}

export async function settled() {
  await page.waitForSelector("#answer[aria-busy=false]");
  await page.waitForSelector("#summary:not(.idle)");
}

export function shows(selector, text) {
  return expect.poll(() => page.locator(selector).allTextContents().then(String), PATIENCE).toContain(text);
}

export const press = (name) => page.getByRole("button", { name, exact: true }).click();
export const fill = (label, text) => page.getByLabel(label, { exact: true }).fill(text);
export const fileNames = () => page.locator("#file-menu option").allTextContents();

export async function chooseScenario(label) {
  await page.getByLabel("Scenario").selectOption({ label });
  await settled();
}

export async function chooseView(name) {
  await page.getByRole("tab", { name }).click();
  await settled();
}

/** Types over the first line in sight that has `old`, and keeps its indentation. */
export async function retypeLine(old, text) {
  await page.locator(".cm-line", { hasText: old }).first().click();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.press("Backspace");
  await page.keyboard.insertText(text);
}

export function drop(files) {
  return page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, Object.entries(files));
}

export async function openPolicy(files) {
  await drop(files);
  await press("Open as a new policy");
  await shows("#scenario option:checked", "Your files");
  await settled();
}

export function linkTo(state) {
  const json = typeof state === "string" ? state : JSON.stringify({ options: {}, view: "ask", form: {}, ...state });
  return `${url}#v1=${deflateSync(json).toString("base64url")}`;
}
