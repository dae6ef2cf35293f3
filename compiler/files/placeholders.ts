// Parses a file that may have placeholders, fills them, and refuses those that are left where a decision needs them.

import { descendants, withoutKeys, withoutNodes } from "../sources/build.js";
import type { Document } from "../sources/document.js";
import { parseSource } from "../sources/parse.js";
import {
  changeStrings,
  mayHavePlaceholders,
  type PlaceholderFiller,
  placeholdersIn,
  unfilledError,
} from "../sources/placeholders.js";
import { Report } from "../sources/report.js";
import { Source, SourceError } from "../sources/source.js";
import { type Definition, isRoleOrMapping } from "./definitions.js";

/** No decision depends on these keys of a definition. A user's `metadata` is another matter. */
const ANNOTATIONS = ["description", "transient_metadata", "hash", "password", "password_hash", "expiration"];
const STATEMENT =
  /\{%-?\s*(?:if|for|set|include|import|from|macro|block|extends|raw)\b|\{\{-?\s*(?:if|range|with|define)\s/;

/** `source` in the result is the text that was parsed. Throws a `SourceError`. */
export function parseWithPlaceholders(
  name: string,
  written: Source,
  placeholders: PlaceholderFiller,
  report: Report,
): { source: Source; documents: Document[] } {
  const source = placeholders.fillText(written);
  const firstReport = new Report();
  const documents = parseSource(name, source, firstReport);
  if (firstReport.hasErrors && STATEMENT.test(source.text)) throw statementError(source);
  if (!firstReport.hasErrors || !mayHavePlaceholders(source.text)) {
    report.include(firstReport);
    return { source, documents };
  }

  // Without quotes around them, placeholders are not valid YAML or JSON.
  const hidden = placeholders.fillOrHide(source);
  const secondReport = new Report();
  const retried = parseSource(name, hidden, secondReport);
  if (!secondReport.hasErrors) {
    return { source: hidden, documents: retried.map((each) => ({ ...each, root: placeholders.reveal(each.root) })) };
  }
  const [{ line, column }] = secondReport.diagnostics;
  for (const placeholder of placeholdersIn(source.text)) {
    const place = source.placeAt(placeholder.offset);
    if (place.line === line && place.column === column) throw unfilledError(place, placeholder);
  }
  report.include(secondReport);
  return { source, documents };
}

function statementError(source: Source): SourceError {
  const message = "this file is a template with conditions or loops, which rolecast does not evaluate";
  const help = "render it first, for example with `helm template` or Ansible, or skip it with `--exclude`";
  return new SourceError(source.placeAt(source.text.search(STATEMENT)), "unrendered-template", message, help);
}

/** Fills what can be filled only after parsing. Throws a `SourceError`. */
export function fillDocument(document: Document, placeholders: PlaceholderFiller): Document {
  const { root, requestPath } = document;
  return {
    ...document,
    root: changeStrings(root, (text, place, isMustache) =>
      placeholders.fillString(text, place, isMustache ? ["server"] : ["server", "template"]),
    ),
    requestPath: requestPath && placeholders.fillString(requestPath, root.place, ["template"]),
  };
}

/**
 * Taking a placeholder for text could grant too much, as it does under `except`. So `skipInvalid` drops the whole role
 * or mapping. The result is the document without those, or undefined if it was the body of one.
 */
export function withoutUnfilled(
  document: Document,
  definitions: readonly Definition[],
  placeholders: PlaceholderFiller,
  report: Report,
): Document | undefined {
  const nodes = new Set(descendants(document.root));
  const dropped = definitions.filter((definition) => {
    const { kind, name, body } = definition;
    const check = (): true => {
      reportUnfilled(definition, placeholders, report);
      return true;
    };
    const canBeDropped = isRoleOrMapping(definition) && nodes.has(body);
    return !(canBeDropped ? report.entry(`${kind} \`${name}\``, check) : check());
  });
  const bodies = dropped.map(({ body }) => body);
  if (bodies.includes(document.root)) return undefined;
  return bodies.length === 0 ? document : { ...document, root: withoutNodes(document.root, bodies) };
}

function reportUnfilled(
  { kind, name, place, body, document }: Definition,
  placeholders: PlaceholderFiller,
  report: Report,
): void {
  const check = (text: string, at: Definition["place"], isMustache: boolean): string => {
    for (const placeholder of placeholdersIn(text)) {
      const isForServer =
        placeholder.kind === "template" ? isMustache : placeholder.kind === "shell" && document.isExpanded;
      const isMeantAsText = placeholders.given(placeholder.name) === placeholder.written;
      // In a mask such as `ssn::/(?<last>\d{4})/::${last}`, it names a group of the regular expression.
      const isRegexGroup = placeholder.kind === "shell" && text.includes(`(?<${placeholder.name}>`);
      if (isForServer || isMeantAsText || isRegexGroup) continue;
      const { code, message, help } = unfilledError(at, placeholder);
      report.error(at, code, message, help);
    }
    if (!isMustache && STATEMENT.test(text)) {
      const { code, message, help } = statementError(Source.within(at, text));
      report.error(at, code, message, help);
    }
    return text;
  };
  check(name, place, false);
  changeStrings(withoutKeys(body, kind === "user" ? ANNOTATIONS : [...ANNOTATIONS, "metadata"]), check);
}
