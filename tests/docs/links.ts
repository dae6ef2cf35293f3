// Checks the links of a Markdown page that stay within the project.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const FENCED = /```[\s\S]*?```/g;

export function brokenLinks(path: string, page: string): string[] {
  const prose = page.replace(FENCED, "").replace(/`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\((?!https?:)([^)\s]+)/g)].map(([, target]) => target);
  return targets.filter((target) => {
    const [name, anchor] = target.split("#");
    const file = name === "" ? path : join(dirname(path), name);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
}

/** As GitHub makes them from the headings. */
function anchorsOf(file: string): string[] {
  const headings = readFileSync(file, "utf8")
    .replace(FENCED, "")
    .matchAll(/^#+ (.*)$/gm);
  return [...headings].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}
