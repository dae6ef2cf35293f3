// Generators of pattern texts. They draw on few characters, so that short texts of the same ones often match.

import fc from "fast-check";

const joined = (parts, maxLength, minLength = 0) =>
  fc.array(parts, { minLength, maxLength }).map((all) => all.join(""));
const words = (list) => fc.constantFrom(...list.trim().split(/\s+/));
const slashed = (body) => body.map((text) => `/${text}/`);

/** Characters of one, two, three and four bytes. */
export const shortText = joined(fc.constantFrom(..."aaabbb01A-.\né€😀"), 6);

export const luceneWildcard = joined(words(String.raw`a a b b 0 - . é € 😀 * * * ? \* \a \\`), 6);
export const searchGuardWildcard = joined(words("a a b b 0 - . é € 😀 * * * ? ? \\"), 6);

/** A tree of `atoms`, in which each of `forms` is a text with a `%` for each part. */
function expressions(atoms, forms) {
  const fill = ([form, ...parts]) => form.replace(/%/g, () => parts.pop());
  return fc.letrec((tie) => ({
    expression: fc.oneof({ maxDepth: 4, depthSize: "medium" }, words(atoms), {
      weight: 4,
      arbitrary: fc.tuple(words(forms), tie("expression"), tie("expression")).map(fill),
    }),
  })).expression;
}

const SHARED_ATOMS = String.raw`a a b b ab 0 1 - é € 😀 . . .* .* \. [ab] [^a] [a-é] [€-😀] \d \W \s ()`;
const SHARED_FORMS = "%% %% %% %% %|% (%|%) (%)* (%)+ (%)? (%){2} (%){0,2} (%){2,}";

/** Each of these parses. */
const luceneRegexp = slashed(expressions(`${SHARED_ATOMS} @ # "a." <1-10> <00-11>`, `${SHARED_FORMS} (%&%) ~(%) ~(%)`));

/** Java accepts nearly all of these. Some use what an automaton cannot do, and are refused. */
export const javaRegex = slashed(
  expressions(
    String.raw`${SHARED_ATOMS} ^ $ \A \z \Z \n [\w&&[^b]] \Qa.\E a*+ [ab]{1,2}+ (?<=a) (?<!b) (?<![^a]) (?<=a|b0)`,
    `${SHARED_FORMS} (?:%)*? (?=%)% (?!%)% (?!%)% (?i:%) (?s:%) (?m:%) (?md:%) (?<!%) (?>%)`,
  ),
);

export const lucenePattern = fc.oneof(luceneWildcard, luceneRegexp);
export const javaPattern = fc.oneof(searchGuardWildcard, javaRegex);

const SIGNS = [...'ab01AZé😀 \n.*+?|&~#@"<>-,^$(){}[]\\/'];

/** Mostly malformed. */
export const luceneNoise = slashed(
  joined(
    fc.oneof(fc.constantFrom(...SIGNS), words(String.raw`a b [ ] ( ) - \d \W \n {2} {1,} {2,1} <1-12> <01-9> [^`)),
    8,
  ),
);

export const javaNoise = slashed(
  joined(
    fc.oneof(
      fc.constantFrom(...SIGNS),
      words(String.raw`a b [ [ ] ] ] ( ) ) - && [^ [a-z {2} {1,} {2,1} (? (?: (?= (?! (?<= (?<! (?> (?<n> \1 \k<n>`),
      words(String.raw`(?i) (?x) (?x) (?s) (?m) (?U) (?iu) (?-i) \Q \E \b \B \d \W \h \v \x61 \x{e9} \u0041 \0141 \cJ`),
      words(String.raw`\p{L} \P{Lu} \pL \p{Lower} \p{IsLatin} \p \ud83d \ude00 \A \z \Z \G \t \R`),
    ),
    8,
  ),
);
