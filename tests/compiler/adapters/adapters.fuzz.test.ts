// Whatever is done to a file of any format, reading it gives a model or errors that point into it.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ADAPTERS } from "../../../compiler/adapters/index.js";
import { tryReadPolicy } from "../../../compiler/read-policy.js";
import { testProperty } from "../../support/property.js";
import { cases, examples } from "./cases.js";

/** Without this, a parser that refused everything would pass. */
const LEAST_SHARE_ACCEPTED = 0.15;

const SNIPPETS = [
  ..."\n\t:-*&!|>'\"{}[],#$`();<\\ ",
  ...["\n---\n", "${X}", "${env.X:-a}", "{{ X }}", "{% raw %}", "$(", "<<END\n", " && ", "@-", '"""', "/*", "null"],
];
const change = fc.record({
  at: fc.nat(),
  how: fc.constantFrom("insert", "cut", "drop a line", "repeat a line", "replace a value"),
  snippet: fc.constantFrom(...SNIPPETS),
  value: fc.constantFrom("null", "7", "true", "[]", "{}", "[null]", '""', '"x"', '[{"a": 1}]'),
});

function changed(text, { at, how, snippet, value }) {
  const offset = at % (text.length + 1);
  if (how === "insert") return text.slice(0, offset) + snippet + text.slice(offset);
  if (how === "cut") return text.slice(0, offset) + text.slice(offset + 1 + (at % 5));
  if (how === "replace a value") {
    return text.slice(0, offset) + text.slice(offset).replace(/(?<=: )(?:"[^"\n]*"|\[[^[\]]*\]|\{[^{}]*\}|\w+)/, value);
  }
  const lines = text.split("\n");
  const line = at % lines.length;
  return lines.toSpliced(line, 1, ...(how === "drop a line" ? [] : [lines[line], lines[line]])).join("\n");
}

const byFormat = new Map();
for (const { input, plain, env } of [...examples, ...cases]) {
  const { model, files } = plain ? tryReadPolicy(input, { env }) : {};
  for (const { file, adapter, readAs, hasPlaceholders } of model ? files : []) {
    const format = readAs === "console text" ? readAs : (adapter ?? (hasPlaceholders && "placeholders"));
    if (format) byFormat.set(format, [...(byFormat.get(format) ?? []), { input, env, file }]);
  }
}

test("there are samples of every format", () => {
  const withoutSamples = ADAPTERS.map(({ name }) => name).filter((name) => !byFormat.has(name));
  // These two only refuse.
  expect(withoutSamples).toEqual(["Terraform source", "other script"]);
});

describe.each([...byFormat])("%s", (_, samples) => {
  const counts = { tried: 0, accepted: 0 };
  const changes = fc.array(change, { minLength: 1, maxLength: 2 });
  testProperty(
    "damaged",
    fc.property(fc.constantFrom(...samples), changes, fc.boolean(), ({ input, env, file }, chosen, skipInvalid) => {
      const files = { ...input, [file]: chosen.reduce(changed, input[file]) };
      const { model, diagnostics } = tryReadPolicy(files, { env, skipInvalid });
      expect(diagnostics.some(({ severity }) => severity === "error")).toBe(model === undefined);
      for (const each of diagnostics) {
        expect(each.line).toBeLessThanOrEqual(files[each.file].split("\n").length);
        expect(Math.min(each.line, each.column)).toBeGreaterThanOrEqual(1);
      }
      counts.tried++;
      if (model !== undefined) counts.accepted++;
    }),
    40,
  );

  test("is often still accepted", () => {
    expect(counts.accepted / counts.tried).toBeGreaterThan(LEAST_SHARE_ACCEPTED);
  });
});
