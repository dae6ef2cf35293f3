import { expect, test } from "vitest";
import { ArrayReader } from "../../../cli/stream/json-array.js";

/** The lines that are not blank, when the text arrives in chunks of this size. */
async function linesOf(text, size) {
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
  const converted = [];
  for await (const chunk of new ArrayReader().linesOf(chunks)) converted.push(chunk);
  return Buffer.concat(converted)
    .toString()
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

test.for([
  ["[]", []],
  ['\ufeff\r\n[\r\n{"a":\n[1,2]},\n{"b":"],\\"#//é\\\\"},\n]\n', ['{"a": [1,2]}', '{"b":"],\\"#//é\\\\"}']],
  ['[ // it\'s "first", ]\n{"a":1}, # {\n{"b": /* kept */ 2}]', ['{"a":1}', '{"b": /* kept */ 2}']],
  ['[1]\n[2]\n{"a":[3,4]}\n[5,6]', ["1", "2", '{"a":[3,4]}', "[5,6]"]],
  ['\n{"a":1}\n[1,2]', ['{"a":1}', "[1,2]"]],
])("%j, however it is cut", async ([text, lines]) => {
  for (const size of [1, 2, 3, 1000]) expect(await linesOf(text, size)).toEqual(lines);
});

test.for(['[{"a":1},', '[{"a":"b\n"}]', '[{"a":"b}]'])("%j is refused", async (text) => {
  await expect(linesOf(text, 4)).rejects.toThrow("not closed");
});
