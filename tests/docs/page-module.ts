// Turns a page into one module: its code as it stands, and a call of steps.mjs for each other block, in page order.

import { transformSync } from "esbuild";
import { type Block, blocksOf } from "./blocks.js";

const STEPS = new URL("./steps.mjs", import.meta.url).href;
/** `expression; // => value` */
const PROMISE = /^([ \t]*)(\S.*); *\/\/ => (.+)$/gm;

export function pageModule(name: string, page: string): string {
  const steps = blocksOf(page).map((block) => {
    const described = JSON.stringify({ ...block, place: `${name}:${block.line}` });
    return isCode(block)
      ? `$steps.begin(${described});\n${asserting(block.text)}\n$steps.end();`
      : `$steps.run(${described});`;
  });
  const source = [`import * as $steps from ${JSON.stringify(STEPS)};`, ...steps].join("\n");
  const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
  return transformSync(source, { loader: "ts", format: "esm", tsconfigRaw }).code;
}

function isCode({ language, title, testedBy }: Block): boolean {
  return (language === "js" || language === "ts") && title === undefined && testedBy === undefined;
}

function asserting(code: string): string {
  return code.replace(PROMISE, (line, indent, statement, value) => {
    const declared = /^(?:const|let) (\w+) =/.exec(statement)?.[1];
    return declared ? `${line}\n$steps.same(${declared}, ${value});` : `${indent}$steps.same(${statement}, ${value});`;
  });
}
