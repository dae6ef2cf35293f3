// How files get into the playground and out of it.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { inflateSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, onTestFinished, test } from "vitest";
import { folderOf, ROOT } from "../cli/run.js";
import {
  chooseScenario,
  chooseView,
  drop,
  fileNames,
  fill,
  linkTo,
  openPolicy,
  PATIENCE,
  page,
  press,
  retypeLine,
  serve,
  settled,
  shows,
  url,
  usePlayground,
  visit,
} from "./playground/page.js";

usePlayground();

const HASH = "$2y$12$abcdefghijklmnopqrstuvABCDEFGHIJKLMNOPQRSTUVWXYZ01234";
const meta = (type) => `_meta: {type: ${type}, config_version: 2}\n`;
const OPENSEARCH = {
  "internal_users.yml": `${meta("internalusers")}kirk: {hash: "${HASH}", backend_roles: [ops]}\n`,
  "roles.yml": `${meta("roles")}reader: {index_permissions: [{index_patterns: [events], allowed_actions: [read]}]}\n`,
  "roles_mapping.yml": `${meta("rolesmapping")}reader: {backend_roles: [ops]}\n`,
};
const CATALOG = JSON.stringify({ indices: [{ name: "raw-1" }], aliases: [{ name: "events", indices: ["raw-1"] }] });
const SHOP = ["catalog.json", "role_mappings.json", "roles.yml"];

const hasFiles = (names) => expect.poll(fileNames, PATIENCE).toEqual(names);
const edit = () => retypeLine("# without card numbers.", "# my edit");

async function downloaded(click) {
  const [download] = await Promise.all([page.waitForEvent("download"), click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

test("opens the command line's policy with its catalog and release, and warns before a download without hashes", async () => {
  await visit(await serve(folderOf({ ...OPENSEARCH, "catalog.json": CATALOG }), "--release", "2.19"));
  await shows("#release", "OpenSearch 2.19");
  await shows("#verdict", "Allowed");
  await fill("User name", "kirk");
  await page.getByLabel("Backend roles").fill("");
  await fill("Indices", "raw-1");
  await shows("#verdict", "Allowed kirk has read on raw-1");

  await press("Download all");
  const { bytes } = await downloaded(() => press("Download anyway"));
  expect(strFromU8(unzipSync(bytes)["internal_users.yml"])).toContain('hash: "removed-by-rolecast"');
});

test("works under a sub-path of a static host, where its worker may connect to nothing either", async () => {
  const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
  const host = createServer((request, response) => {
    const name = request.url.replace("/tools/rolecast/", "") || "index.html";
    response.writeHead(200, { "content-type": types[extname(name)] });
    response.end(readFileSync(join(ROOT, "dist/playground", name)));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => host.close().closeAllConnections());
  await once(host, "listening");
  const address = `http://127.0.0.1:${host.address().port}/tools/rolecast/`;
  await visit(address);
  await shows("#verdict", "Allowed");

  const tryFetching = (own) =>
    fetch(own, { mode: "no-cors" }).then(
      () => "sent",
      () => "blocked",
    );
  expect(await page.workers().at(-1).evaluate(tryFetching, address)).toBe("blocked");
});

test("files are added, renamed, downloaded and removed", async () => {
  await press("Add a file");
  await fill("File name", "roles.yml");
  await press("Add");
  await shows("dialog", "There is already a file roles.yml");
  await fill("File name", "extra.yml");
  await page.keyboard.press("Enter");
  await page.locator(".cm-content:focus").waitFor();
  await page.keyboard.insertText("watcher: {cluster: [monitor]}");
  await press("Rename this file");
  await fill("File name", "roles-extra.yml");
  await press("Rename");
  await hasFiles(["catalog.json", "role_mappings.json", "roles-extra.yml", "roles.yml"]);

  const { name, bytes } = await downloaded(() => press("Download this file"));
  expect([name, String(bytes)]).toEqual(["roles-extra.yml", "watcher: {cluster: [monitor]}"]);
  await press("Remove this file");
  await press("Remove");
  await hasFiles(SHOP);
});

test("picked files may be UTF-16, and one that is not text opens nothing", async () => {
  const pick = (buffer) =>
    page.locator("#file-picker").setInputFiles({ name: "roles.yml", mimeType: "text/yaml", buffer });
  await pick(Buffer.from("caf\xe9: {cluster: [monitor]}", "latin1"));
  await shows("dialog", "not valid UTF-8");
  await press("Close");
  await pick(Buffer.from("\uFEFFwatcher: {cluster: [monitor]}", "utf16le"));
  await press("Open as a new policy");
  await shows(".cm-content", "watcher");
});

test("a dropped folder gives the files that the command line reads, and names those that it skips", async () => {
  const folder = folderOf({
    "roles/watcher.json": '{"cluster": ["monitor"]}',
    "old/roles.yml": "admin: {cluster: [all], indices: [{names: [a], privileges: [all]}]}",
    "catalog.json": CATALOG,
    "README.md": "",
    "role_mapping.yml": 'watcher: ["cn=ops"]',
  });
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  }
  await press("Open as a new policy");
  await hasFiles(["catalog.json", "role_mapping.yml", "roles/watcher.json"]);
  await shows("#problems", "old/roles.yml was not opened");
});

test("a catalog is dropped under any name or pasted, and a broken one gives no answer", async () => {
  await openPolicy(OPENSEARCH);
  await fill("Indices", "raw-1");
  await shows("#verdict", "Denied");
  await drop({ "resolved.json": CATALOG });
  await shows("#verdict", "Allowed");
  await press("Remove this file");
  await press("Remove");
  await press("Catalog");
  await page.getByLabel("The response of").fill("{");
  await press("Add");
  await shows("#verdict", "No answer catalog.json is not valid JSON");
  await shows("#summary", "1 error");
});

test("the settings choose the release", async () => {
  await press("Settings");
  await page.getByLabel("The version").fill("8.19");
  await press("Save");
  await shows("#release", "Elasticsearch 8.19");
});

test("a policy's text stays text in every view", async () => {
  const markup = "<img src=x onerror=alert(1)><b>";
  const role = {
    cluster_permissions: [],
    index_permissions: [{ index_patterns: ["a*"], allowed_actions: ["read"], fls: [markup] }],
  };
  const roles = (name) => `${meta("roles")}${JSON.stringify(name)}: ${JSON.stringify(role)}`;
  const mappings = { "roles_mapping.yml": `${meta("rolesmapping")}${JSON.stringify(markup)}: {users: ["*"]}` };
  const files = { ...mappings, "roles.yml": roles(markup), "<b>.yml": "" };
  const form = { username: markup, privilege: "read", indices: "a" };
  await visit(linkTo({ files, original: { ...mappings, "roles.yml": roles("other") }, form }));
  for (const view of ["Ask", "What can they do?", "Access matrix", "Changes"]) {
    await chooseView(view);
    await shows("#details", markup);
    expect(await page.locator("img[src=x], b").count()).toBe(0);
  }
});

describe("edits are not dropped without asking", () => {
  test("by another scenario", async () => {
    await edit();
    await page.getByLabel("Scenario").selectOption({ label: "Fix a 403" });
    await page.keyboard.press("Escape");
    await shows("#scenario option:checked", "Limit the tickets");
    await shows(".cm-content", "# my edit");

    await page.getByLabel("Scenario").selectOption({ label: "Fix a 403" });
    const { bytes } = await downloaded(() => press("Download them first"));
    expect(strFromU8(unzipSync(bytes)["roles.yml"])).toContain("# my edit");
    await shows("#verdict", "Denied");
  });

  test("by other files, or one of the same name", async () => {
    await edit();
    for (const choice of ["Open as a new policy", "Add to the open policy"]) {
      await drop({ "roles.yml": "watcher: {cluster: [monitor]}" });
      await press(choice);
      await shows("dialog .danger", choice.startsWith("Open") ? "Discard" : "Replace");
      await press("Cancel");
      await shows(".cm-content", "# my edit");
    }
    await drop({ users_roles: "support:bo" });
    await press("Add to the open policy");
    await hasFiles([...SHOP, "users_roles"]);
  });

  test("by a link, or by leaving the page", async () => {
    await edit();
    await page.goto(linkTo({ files: OPENSEARCH }));
    await press("Cancel");
    await hasFiles(SHOP);
    const asked = page.waitForEvent("dialog");
    await page.evaluate(() => setTimeout(() => location.reload()));
    const dialog = await asked;
    expect(dialog.type()).toBe("beforeunload");
    await dialog.dismiss();
    await shows(".cm-content", "# my edit");
  });
});

describe("a share link", () => {
  async function createLink() {
    await press("Share…");
    await shows("dialog", "The link contains the policy");
    expect(page.url()).toBe(url);
    await press("Create the link");
    return page.getByLabel("Link", { exact: true }).inputValue();
  }

  test("keeps the files, the edits and the view, until the next change", async () => {
    await chooseScenario("Review a change before it goes live");
    await visit(await createLink());
    await shows("#verdict", "Access widens 2 changes");
    await chooseView("Ask");
    await shows("#verdict", "priya has read on customers");
    expect(page.url()).toBe(url);
  });

  test("has no password hash", async () => {
    await openPolicy(OPENSEARCH);
    const state = String(inflateSync(Buffer.from((await createLink()).split("#v1=")[1], "base64url")));
    expect(state).toContain("kirk");
    expect(state).not.toContain(HASH.slice(7));
  });

  test.each([
    ["is cut short", () => linkTo({ files: OPENSEARCH }).slice(0, -20), "damaged"],
    ["has a file that is no text", () => linkTo({ files: { "roles.yml": 7 } }), "damaged"],
    ["has millions of lines", () => linkTo({ files: { "roles.yml": "\n".repeat(5e6) } }), "line breaks"],
    ["unpacks to too much", () => linkTo(" ".repeat(40 * 2 ** 20)), "limit of 32 MiB"],
  ])("that %s is refused", async (_, link, message) => {
    await visit(link());
    await shows("dialog", message);
    await hasFiles(SHOP);
  });

  test("cannot name a path outside the downloaded archive", async () => {
    await visit(linkTo({ files: { ...OPENSEARCH, "../../up.yml": "" } }));
    const { bytes } = await downloaded(() => press("Download all"));
    expect(Object.keys(unzipSync(bytes))).toContain("_../_../up.yml");
  });
});

test("the page answers while a heavy policy compiles, and gives it up for the next one", async () => {
  const role = (number) => `r${number}: {indices: [{names: ["/.*a${number}.{9}/"], privileges: [read]}]}`;
  await page.goto(
    linkTo({ files: { "roles.yml": Array.from({ length: 20_000 }, (_, number) => role(number)).join("\n") } }),
  );
  await shows(".cm-content", "r0:");
  await shows("#verdict", "Working");
  await page.getByLabel("Scenario").selectOption({ label: "Fix a 403" });
  await settled();
  await shows("#verdict", "Denied");
});
