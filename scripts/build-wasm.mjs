// Compiles the evaluator and the byte scanner. For each it writes the two modules behind its `#` import in
// package.json: workerd may only import a compiled module, and every other host takes the bytes inline, which survives
// any bundler.

import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const MODULES = [
  { name: "evaluator", entry: "assembly/index.ts", prefix: "" },
  { name: "scanner", entry: "assembly/scanner/index.ts", prefix: "scanner-" },
];

// Base64 cuts across bytes, and so gzips a third larger than the module does. Here a byte is one printable character,
// after a mark if it is 80 or more: `#` adds 80, `$` 160 and `%` 240.
const encodeByte = (byte) => ["", "#", "$", "%"][Math.floor(byte / 80)] + String.fromCharCode(40 + (byte % 80));

const inlineModule = (bytes) => `const ENCODED = ${JSON.stringify(Array.from(bytes, encodeByte).join(""))};
let module;

function decode() {
  const bytes = [];
  let base = 0;
  for (let i = 0; i < ENCODED.length; i++) {
    const code = ENCODED.charCodeAt(i);
    if (code >= 40) bytes.push(base + code - 40);
    base = code < 40 ? (code - 34) * 80 : 0;
  }
  return new Uint8Array(bytes);
}

export default () => (module ??= new WebAssembly.Module(decode()));
`;

for (const { name, entry, prefix } of MODULES) {
  const file = `dist/wasm/${name}.wasm`;
  const flags = [entry, "--target", "release", "--outFile", file, ...process.argv.slice(2)];
  const { error } = await asc.main(flags, { stderr: process.stderr });
  if (error) {
    console.error(error.message);
    process.exit(1);
  }
  writeFileSync(`dist/wasm/${prefix}inline.js`, inlineModule(readFileSync(file)));
  writeFileSync(
    `dist/wasm/${prefix}workerd.js`,
    `import module from "./${name}.wasm";\n\nexport default () => module;\n`,
  );
}
writeFileSync("dist/wasm/module.d.ts", "export default function compiledModule(): WebAssembly.Module;\n");
