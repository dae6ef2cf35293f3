// Shows the results of `rolecast test`: a line for each test, each failure with its explanation, and what no test uses.

import type { TestResult, TestRun, Violation } from "../../analysis/index.js";
import { toJunit } from "../../analysis/internal.js";
import { explanationLines, indented, type Line, section, withPlace } from "./explanation.js";
import { cyan, dim, green, print, red } from "./terminal.js";
import { formatNumber } from "./words.js";
import { writeAtomically } from "./write-file.js";

/** The most roles that no test uses to list, and the most mappings. */
const MAX_UNTOUCHED_SHOWN = 20;
const MAX_HOLDERS_SHOWN = 5;

export function printTestRun({ results, untouched }: TestRun): void {
  const failed = results.filter(({ passed }) => !passed).length;
  const notTouched = [...untouchedLines("role", untouched.roles), ...untouchedLines("mapping", untouched.mappings)];
  const lines = [
    ...results.flatMap(resultLines),
    ...section("Not used by any test", notTouched),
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

function failureLines({ differences, explanation, violations }: TestResult): Line[] {
  if (violations) return violationLines(violations, differences);
  return [...differences.map((difference) => [difference]), ...(explanation ? explanationLines(explanation) : [])];
}

/** `differences` has a sentence for each violation, and then one for a limit that was reached. */
function violationLines(violations: readonly Violation[], differences: readonly string[]): Line[] {
  const isUnusedBuiltIn = ({ built_in, holders }: Violation): boolean => built_in && holders.length === 0;
  const lines = violations.flatMap((violation, position): Line[] => {
    const { place, built_in, holders, request, decision } = violation;
    const heldBy = holders
      .slice(0, MAX_HOLDERS_SHOWN)
      .map((holder) => withPlace(holder.place, dim("held by  "), holder.message));
    const others = holders.length - heldBy.length;
    const details: Line[] = [
      ...heldBy,
      ...(others > 0 ? [[dim("held by  "), `${formatNumber(others)} more, which \`--json\` lists`]] : []),
      ...(holders.length === 0
        ? [[dim("held by  "), "nobody in this policy, but it can be given to a user directly"]]
        : []),
      [dim("request  "), JSON.stringify(request)],
      ...(decision ? [] : [[dim("note     "), "the request is allowed only for some users, or on some clusters"]]),
    ];
    const title = built_in ? [`built-in ${differences[position]}`] : withPlace(place, differences[position]);
    return [title, ...indented(details)];
  });
  const advice = "to leave out the built-in roles that the policy gives to nobody, add `except_unused_built_ins: true`";
  return [
    ...lines,
    ...differences.slice(violations.length).map((difference) => [difference]),
    ...(violations.some(isUnusedBuiltIn) ? [[cyan("help"), `: ${advice}`]] : []),
  ];
}

function untouchedLines(noun: string, entries: TestRun["untouched"]["roles"]): Line[] {
  const lines = entries.slice(0, MAX_UNTOUCHED_SHOWN).map(({ name, place }) => withPlace(place, `${noun} \`${name}\``));
  const rest = entries.length - lines.length;
  return rest > 0 ? [...lines, [`and ${formatNumber(rest)} more, which \`--json\` lists`]] : lines;
}
