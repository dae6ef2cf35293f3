import fc from "fast-check";
import { expect, test } from "vitest";
import { rewriteQueryString } from "../../../gateway/restrictions/query-string.js";
import { testProperty } from "../../support/property.js";

const nameOf = (field) => (field === "shown" ? field : `no.${field}`);
const rewrite = (text) => rewriteQueryString(text, { nameOf, existing: (field) => [nameOf(field)] });

test.each([
  ["shown:a AND -secret:(b OR c)", "shown:a AND -no.secret:(b OR c)"],
  ["\\u0073ecret :a", "no.secret:a"],
  ["_exists_:secret _exists_:shown *:*", "_exists_:no.secret _exists_:shown *:*"],
  ['shown:"secret:a" shown:[1:00 TO *]', 'shown:"secret\\:a" shown:[1\\:00 TO *]'],
  ["[a TO b\\]secret:c]", "[a TO b\\]secret\\:c]"],
  ['"a"shown:b', '"a" shown:b'],
  ["first\\ name:a", "no.first\\ name:a"],
])("%s", (text, expected) => expect(rewrite(text)).toBe(expected));

test.each(["sec\\*:a", "*:a", "_exists_:(secret)", '_exists_:"secret"', '"open', "a\\"])("%s is refused", (text) => {
  expect(() => rewrite(text)).toThrow(/field restrictions|not complete/);
});

const piece = fc.constantFrom(
  "shown",
  "secret",
  ":",
  ":",
  " ",
  "\\",
  '"',
  "/",
  "[",
  "]",
  "(",
  ")",
  "-",
  "^",
  "_exists_",
);

testProperty(
  "every colon that is not escaped follows a name that was checked",
  fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
    let rewritten = "";
    try {
      rewritten = rewrite(pieces.join(""));
    } catch {
      // fast-check fails the property if too many inputs are refused.
      fc.pre(false);
    }
    const unchecked = rewritten
      .replace(/\\./g, "x")
      .replace(/(?<=^|[ (])-?(shown:|no\.[\w]+:|_exists_:(?=shown|no\.))/g, "");
    expect(unchecked).not.toContain(":");
  }),
);
