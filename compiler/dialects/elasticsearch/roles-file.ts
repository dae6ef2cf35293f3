// Reads `roles.yml` as the server does: each unindented line opens a piece that is parsed alone. So one role's bad
// YAML spoils only that role, and a name may be defined twice.

import type { Document } from "../../sources/document.js";
import { isAbsent } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { attempt, Source } from "../../sources/source.js";
import { parseYaml } from "../../sources/yaml.js";

export function parseRoleByRole(name: string, whole: Source, report: Report): Document[] {
  let linesBefore = 0;
  return whole.text.split(/(?<=\n)(?=[^\s#])/).flatMap((text) => {
    const offset = linesBefore;
    linesBefore += text.split("\n").length - 1;
    const piece = new Source(text, (line, column) => whole.locate(offset + line, column), whole.aliased);
    const roots = report.entry(`the role at line ${piece.placeAt(0).line}`, () =>
      attempt(report, () => parseYaml(piece, report)),
    );
    return (roots ?? []).filter((root) => !isAbsent(root)).map((root) => ({ name, root }));
  });
}
