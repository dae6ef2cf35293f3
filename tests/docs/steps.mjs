// What a page's module does with each block. It runs in the page's own folder.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { format } from "node:util";
import { loadAll } from "js-yaml";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SHELL_SETUP = readFileSync(new URL("./shell.sh", import.meta.url), "utf8");
const NEEDS_SERVER = "this needs a server: put `<!-- tested by PATH -->` above the block";

let current;
let logged = [];

console.log = (...values) => logged.push(format(...values));
globalThis.fetch = () => assert.fail(NEEDS_SERVER);
process.on("exit", (status) => status === 0 || console.error(`in the block at ${current?.place}`));

export const same = assert.deepEqual;

export function begin(block) {
  current = block;
  logged = [];
}

export function end() {
  expectOutput(logged.join("\n"));
}

export function run(block) {
  begin(block);
  const { language, text, title, testedBy } = block;
  if (title !== undefined) {
    mkdirSync(dirname(title), { recursive: true });
    writeFileSync(title, text);
  } else if (testedBy !== undefined) assert.ok(existsSync(join(ROOT, testedBy)), `there is no ${testedBy}`);
  else if (language === "sh") runShell(text);
  else if (language === "json") JSON.parse(text);
  else if (language === "yaml") loadAll(text);
  else assert.ok(["text", "mermaid"].includes(language), `a block in "${language}" cannot be checked`);
}

function runShell(text) {
  assert.doesNotMatch(text, /\b(?:curl|wget|rolecast pull)\b/, NEEDS_SERVER);
  const script = text.replace(/ +# exits (\d+).*$/gm, ' && status=0 || status=$?; test "$status" -eq $1');
  const options = { encoding: "utf8", env: { ...process.env, ROOT }, stdio: ["ignore", "pipe", "pipe", "pipe"] };
  const { status, stdout, output } = spawnSync("bash", ["-c", `${SHELL_SETUP}\n${script}\npwd >&3`], options);
  assert.equal(status, 0, stdout);
  // A reader stays in the folder that a `cd` led to.
  process.chdir(output[3].trim());
  expectOutput(stdout);
}

/** Each run of lines between two `...` must appear whole, and after the one before. */
function expectOutput(actual) {
  if (current.output === undefined) return;
  const framed = (text) => `\n${text.replace(/[ \t]+$/gm, "").replace(/^\n+|\n+$/g, "")}\n`;
  let rest = framed(actual);
  for (const part of current.output.split(/^ *\.\.\.$/m).filter((each) => each.trim() !== "")) {
    const at = rest.indexOf(framed(part));
    assert.ok(at >= 0, `the page shows${framed(part)}but the output is\n${actual}`);
    rest = rest.slice(at + framed(part).length - 1);
  }
}
