// Compiles the evaluator, and writes the two modules behind the `#wasm` import: workerd may only import a compiled
// module, and every other host takes the bytes inline, which survives any bundler.

import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const { error } = await asc.main(["--target", "release", ...process.argv.slice(2)], { stderr: process.stderr });
if (error) {
  console.error(error.message);
  process.exit(1);
}

// Base64 cuts across bytes, and so gzips a third larger than the module does. Here a byte is one printable character,
// after a mark if it is 80 or more: `#` adds 80, `$` 160 and `%` 240.
const spell = (byte) => ["", "#", "$", "%"][Math.floor(byte / 80)] + String.fromCharCode(40 + (byte % 80));
const spelling = Array.from(readFileSync("dist/wasm/evaluator.wasm"), spell).join("");
const modules = {
  "module.d.ts": "export default function evaluatorModule(): WebAssembly.Module;\n",
  "workerd.js": 'import module from "./evaluator.wasm";\n\nexport default () => module;\n',
  "inline.js": `const SPELLING = ${JSON.stringify(spelling)};
let module;

function decode() {
  const bytes = [];
  let base = 0;
  for (let i = 0; i < SPELLING.length; i++) {
    const code = SPELLING.charCodeAt(i);
    if (code >= 40) bytes.push(base + code - 40);
    base = code < 40 ? (code - 34) * 80 : 0;
  }
  return new Uint8Array(bytes);
}

export default () => (module ??= new WebAssembly.Module(decode()));
`,
};
for (const [name, text] of Object.entries(modules)) writeFileSync(`dist/wasm/${name}`, text);
