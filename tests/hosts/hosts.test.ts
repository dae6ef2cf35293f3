// The same checks, compiler included, on Node, in workerd and in Chromium.

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { compile } from "rolecast/compiler";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { workload } from "../../bench/workload.js";
import { readSuites, SUITE_FILES } from "../vendors/conformance/suites.js";
import { bundle } from "./bundle.js";
import { launchChromium, serveFiles } from "./chromium.js";
import { checks } from "./scripts/checks.js";
import { startWorker } from "./workerd.js";

const script = (name) => join(import.meta.dirname, "scripts", name);

const HOSTS = {
  Node: async () => ({ run: async (name, input) => checks[name](input), stop() {} }),

  async workerd() {
    const worker = await startWorker(script("worker.ts"));
    async function run(name, body) {
      const response = await worker.dispatchFetch(new URL(name, await worker.ready), { method: "POST", body });
      if (!response.ok) throw new Error(await response.text());
      return response.json();
    }
    return { run, stop: () => worker.dispose() };
  },

  async Chromium() {
    const html = '<!doctype html><script type="module" src="main.js"></script>';
    const files = await bundle(script("page.ts"), "browser");
    const browser = await launchChromium();
    const site = await serveFiles(new Map([...files, ["index.html", html]]));
    const page = await browser.newPage();
    await page.goto(site.url);
    const run = (...call) => page.evaluate(([name, input]) => globalThis.runCheck(name, input), call);
    return { run, stop: () => browser.close().finally(site.close) };
  },
};

describe.for(Object.keys(HOSTS))("%s", (name) => {
  let host;
  beforeAll(async () => {
    host = await HOSTS[name]();
  });
  afterAll(() => host?.stop());

  test.for(SUITE_FILES)("agrees with the real engine on %s", async (file) => {
    const suites = readSuites(file);
    const total = suites.flatMap(({ cases }) => cases).length;
    const lines = suites.map((suite) => JSON.stringify(suite)).join("\n");
    expect(await host.run("conformance", lines)).toEqual({ total, failures: [] });
  });

  test("keeps several policies apart", async () => {
    expect(await host.run("severalPolicies")).toEqual(Array.from({ length: 20 }, (_, number) => [`team-${number}`]));
  });

  test("says that a web page is not bytecode", async () => {
    const { code, message } = await host.run("refusal", "<!doctype html><title>Not found</title>");
    expect(code).toBe("bad-bytecode");
    expect(message).toMatch(/not rolecast bytecode.*<!doctype html>/);
  });

  // Node reloads in a process of its own, below, where its memory can be measured.
  if (name === "Node") return;

  test("lasts through 10,000 reloads", async () => {
    expect(await host.run("reloads", "10000")).toEqual({ right: 10_000, firstStillAnswers: true });
  });

  test("loads the other entry points", async () => {
    expect(await host.run("exportedNames")).toEqual(checks.exportedNames());
  });

  test("is a host that forbids `eval`", async () => expect(await host.run("mayEvaluateText")).toBe(false));
});

test("memory stays flat over 10,000 reloads of 1,000 roles", () => {
  const { bytecode } = compile(workload("elasticsearch", 1000).files);
  const peaks = JSON.parse(execFileSync(process.execPath, [script("reload.mjs")], { input: bytecode }));
  const keptIfLeaked = (5000 * bytecode.length) / 2 ** 20;
  const growth = Math.max(...peaks.slice(5)) - Math.max(...peaks.slice(0, 5));
  console.log(`resident MiB by 1,000 reloads of ${bytecode.length} bytes: ${peaks.join(" ")}`);
  expect(growth).toBeLessThan(keptIfLeaked / 20);
});
