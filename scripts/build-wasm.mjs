// Compiles the evaluator, and writes the two modules behind the `#wasm` import: workerd may only import a compiled
// module, and every other host takes the bytes inline, which survives any bundler.

import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const { error } = await asc.main(["--target", "release", ...process.argv.slice(2)], { stderr: process.stderr });
if (error) {
  console.error(error.message);
  process.exit(1);
}

const base64 = readFileSync("dist/wasm/evaluator.wasm").toString("base64");
const modules = {
  "module.d.ts": "export default function evaluatorModule(): WebAssembly.Module;\n",
  "workerd.js": 'import module from "./evaluator.wasm";\n\nexport default () => module;\n',
  "inline.js": `const BASE64 = "${base64}";
let module;

export default () => (module ??= new WebAssembly.Module(Uint8Array.from(atob(BASE64), (c) => c.charCodeAt(0))));
`,
};
for (const [name, text] of Object.entries(modules)) writeFileSync(`dist/wasm/${name}`, text);
