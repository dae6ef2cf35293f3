// Writes test results as JUnit XML, the format that CI servers read: one suite for each tests file.
// It follows junit-10.xsd, which gives a test case no `file` or `line`, so a failure's text starts with them.

import type { TestResult } from "./run.js";

/** What XML 1.0 cannot contain, even as a reference: most control characters, lone surrogates and two non-characters. */
const NOT_XML = /[^\t\n\r\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** `describeFailure` gives the body of a failed test. */
export function toJunit(results: readonly TestResult[], describeFailure: (result: TestResult) => string): string {
  function testCase(result: TestResult): string[] {
    const { file, line } = result.place;
    const start = `    <testcase${attributes({ name: result.name, classname: file })}`;
    if (result.passed) return [`${start}/>`];
    const message = attributes({ message: result.differences.join("; ") });
    return [
      `${start}>`,
      `      <failure${message}>${escapeText(`${file}:${line}\n${describeFailure(result)}`)}</failure>`,
      "    </testcase>",
    ];
  }

  const suites = [...new Set(results.map(({ place }) => place.file))].flatMap((file) => {
    const members = results.filter(({ place }) => place.file === file);
    return [
      `  <testsuite${counted(file, members)}${attributes({ file })}>`,
      ...members.flatMap(testCase),
      "  </testsuite>",
    ];
  });
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${counted("rolecast", results)}>`,
    ...suites,
    "</testsuites>",
  ];
  return `${lines.join("\n")}\n`;
}

function counted(name: string, results: readonly TestResult[]): string {
  return attributes({
    name,
    tests: results.length,
    failures: results.filter(({ passed }) => !passed).length,
    errors: 0,
  });
}

function attributes(values: Record<string, string | number>): string {
  // A parser would turn these three into spaces.
  const escapeValue = (value: string): string => escapeText(value).replace(/[\t\n\r]/g, reference);
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeValue(String(value))}"`)
    .join("");
}

function escapeText(text: string): string {
  const printable = text.replace(NOT_XML, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return printable.replace(/[&<>"]/g, reference);
}

function reference(character: string): string {
  return `&#${character.charCodeAt(0)};`;
}
