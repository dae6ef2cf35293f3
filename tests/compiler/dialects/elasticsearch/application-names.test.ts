import { expect, test } from "vitest";
import * as binding from "../../../../bindings/privileges/application-names.js";
import { matches } from "../../../../compiler/automata/language.js";
import * as compiler from "../../../../compiler/dialects/elasticsearch/application-names.js";

const verdictsOn = (name) => [
  compiler.APPLICATION_NAME.test(name),
  matches(compiler.APPLICATION_NAMES, name),
  binding.APPLICATION_NAME.test(name),
];

// The answers of Elasticsearch 9.5.3.
test.each([
  ["\x01\x1f\x7f\u200b\ufeff:", true],
  ["\x85\xa0\u1680\u180e\u2000\u200a\u2028\u202f\u205f\u3000|", false],
])("in an application's suffix, each of %j is accepted: %s", (characters, expected) => {
  for (const character of characters) expect(verdictsOn(`app-${character}`)).toEqual([expected, expected, expected]);
});

test("the three definitions of an application's name agree, and so do the two of a privilege's", () => {
  const characters = Array.from({ length: 0x3100 }, (_, code) => String.fromCharCode(code));
  const ascii = characters.slice(0, 0x80);
  const names = [...characters.map((each) => `app_${each}`), ...ascii.flatMap((each) => [`${each}pp`, `ap${each}`])];
  expect(names.filter((name) => new Set(verdictsOn(name)).size > 1)).toEqual([]);
  expect(binding.PRIVILEGE_NAME).toEqual(compiler.PRIVILEGE_NAME);
});
