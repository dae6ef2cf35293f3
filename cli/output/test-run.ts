// Shows the results of `rolecast test`: a line for each test, each failure with its explanation, and what was not touched.

import type { TestResult, TestRun } from "../../analysis/index.js";
import { toJunit } from "../../analysis/internal.js";
import { explanationLines, indented, type Line, section, withPlace } from "./explanation.js";
import { green, print, red } from "./terminal.js";
import { formatNumber } from "./words.js";
import { writeAtomically } from "./write-file.js";

/** Of the roles that no test touched, and of the mappings. */
const MAX_UNTOUCHED_SHOWN = 20;

export function printTestRun({ results, untouched }: TestRun): void {
  const failed = results.filter(({ passed }) => !passed).length;
  const notTouched = [...untouchedLines("role", untouched.roles), ...untouchedLines("mapping", untouched.mappings)];
  const lines = [
    ...results.flatMap(resultLines),
    ...section("Touched by no test", notTouched),
    [],
    [`${formatNumber(results.length - failed)} passed, ${formatNumber(failed)} failed`],
  ];
  for (const [at, line] of lines.entries()) {
    const isSecondBlank = line.length === 0 && lines[at - 1]?.length === 0;
    if (!isSecondBlank) print(...line);
  }
}

export function writeJunit(path: string, { results }: TestRun): void {
  const plain = (line: Line): string => line.map((piece) => (typeof piece === "string" ? piece : piece.text)).join("");
  writeAtomically(
    path,
    toJunit(results, (result) => failureLines(result).map(plain).join("\n")),
  );
}

function resultLines(result: TestResult): Line[] {
  if (result.passed) return [[green("pass"), `  ${result.name}`]];
  return [withPlace(result.place, red("FAIL"), `  ${result.name}`), ...indented(failureLines(result)), []];
}

function failureLines({ differences, explanation }: TestResult): Line[] {
  return [...differences.map((difference) => [difference]), ...(explanation ? explanationLines(explanation) : [])];
}

function untouchedLines(noun: string, entries: TestRun["untouched"]["roles"]): Line[] {
  const lines = entries.slice(0, MAX_UNTOUCHED_SHOWN).map(({ name, place }) => withPlace(place, `${noun} \`${name}\``));
  const rest = entries.length - lines.length;
  return rest > 0 ? [...lines, [`and ${formatNumber(rest)} more, which \`--json\` lists`]] : lines;
}
