// From files to the documents of one policy, and its dialect. It refuses what no dialect could read rightly: two
// policies at once, placeholders without values, and formats that rolecast does not know.

import { refuseEmbeddedPolicy } from "../adapters/embedded-policy.js";
import type { Place } from "../diagnostics.js";
import { checkDialect, detectDialect, type Evidence, gatherEvidence } from "../dialects/detect.js";
import { parseRoleByRole } from "../dialects/elasticsearch/roles-file.js";
import { isRolesFile } from "../dialects/elasticsearch/shapes.js";
import type { Dialect } from "../model.js";
import { startOf } from "../sources/decode.js";
import type { Document } from "../sources/document.js";
import { isJsonOrConsole } from "../sources/parse.js";
import { type Environment, PlaceholderFiller } from "../sources/placeholders.js";
import { originOf, type PolicyFiles } from "../sources/policy-files.js";
import { Report } from "../sources/report.js";
import { attempt } from "../sources/source.js";
import { type Definition, definitionsOf, holdsRoles, holdsSettings, isRoleOrMapping } from "./definitions.js";
import { reportFlx } from "./flx.js";
import { FileOpener, type OpenedFile } from "./open.js";
import { fillDocument, withoutUnfilled } from "./placeholders.js";
import { type DefinitionsByDocument, type FileReport, isOwnFormat, reportFiles } from "./reports.js";
import { reportContradictions, reportDifferentClusters } from "./two-policies.js";
import { warnOfYamlFeatures } from "./yaml-warnings.js";

export interface FileOptions {
  readonly dialect?: Dialect;
  readonly skipInvalid?: boolean;
  readonly env?: Environment;
}

export interface PolicyDocuments {
  /** Absent if the files are refused, so that no dialect should read them. */
  readonly dialect?: Dialect;
  readonly documents: readonly Document[];
  readonly definitions: readonly Definition[];
  /** The first of these that is true. */
  readonly holds: "roles or mappings" | "users or settings" | "other security files" | "nothing";
  readonly files: FileReport[];
  readonly report: Report;
}

export function readDocuments(files: PolicyFiles, options: FileOptions): PolicyDocuments {
  // Which defaults of `${env.X:-default}` hold depends on the dialect, which is known only after parsing.
  const assumed = options.dialect ?? "opensearch";
  const placeholders = new PlaceholderFiller(options.env ?? {}, assumed);
  const policy = readWith(files, options, placeholders);
  if (!placeholders.sawDefault || (policy.dialect ?? assumed) === assumed) return policy;
  return readDocuments(files, { ...options, dialect: policy.dialect });
}

function readWith(files: PolicyFiles, options: FileOptions, placeholders: PlaceholderFiller): PolicyDocuments {
  const { isSearched = false } = originOf(files);
  const report = new Report(options);
  const opener = new FileOpener(files, placeholders, options.skipInvalid);
  const whole = opener.openAll();
  const roleByRole = whole.map((file) => asElasticsearchReads(file, options));
  for (const secret of opener.secrets) report.hide(secret);

  const start = startOfPolicy(files);
  const evidence = gatherEvidence(roleByRole.flatMap(({ documents }) => documents));
  const dialect = evidence.length === 0 ? options.dialect : chooseDialect(evidence, options.dialect, start, report);
  const opened = (dialect === "elasticsearch" ? roleByRole : whole).map((file) =>
    withFilledStrings(file, placeholders),
  );
  const documents = inOrderOfEffect(opened.flatMap((file) => file.documents));
  reportFlx(documents, dialect, report);

  const byDocument = findDefinitions(documents, dialect);
  const definitions = [...byDocument.values()].flat();
  reportDifferentClusters([...new Set(definitions.map(({ document }) => document))], report);
  if (!report.hasErrors) reportContradictions(definitions, isSearched, report);
  for (const file of opened) checkFile(file, byDocument, dialect, report);
  const mayBeUnfilled = new Set(opened.filter(mayNeedFilling).flatMap((file) => file.documents));
  const complete = documents.flatMap((document) =>
    mayBeUnfilled.has(document)
      ? (withoutUnfilled(document, byDocument.get(document) ?? [], placeholders, report) ?? [])
      : document,
  );

  // A name alone, such as `roles.yml`, does not tell the dialect.
  const isNamedOnly = evidence.length === 0 && definitions.length > 0 && !opened.some((file) => file.report.hasErrors);
  if (dialect === undefined && isNamedOnly) detectDialect(evidence, start, report);

  const isRefused = report.hasErrors;
  for (const file of opened) report.include(file.report);
  warnOfSkipped(files, opener, report);
  return {
    dialect: isRefused ? undefined : dialect,
    documents: complete,
    definitions,
    holds: summarize(documents, byDocument, dialect),
    files: reportFiles(files, opened, opener.referred, byDocument),
    report,
  };
}

/** Where an error of the policy as a whole is shown. */
export function startOfPolicy(files: PolicyFiles): Place {
  const { prefix } = originOf(files);
  return startOf(Object.keys(files).sort()[0] ?? (prefix === "" ? "." : (prefix ?? "(no files)")));
}

function chooseDialect(
  evidence: readonly Evidence[],
  given: Dialect | undefined,
  start: Place,
  report: Report,
): Dialect | undefined {
  if (given === undefined) return detectDialect(evidence, start, report);
  checkDialect(given, evidence, report);
  return given;
}

/** A `roles.yml` that is invalid as a whole may still be valid role by role. */
function asElasticsearchReads(file: OpenedFile, options: FileOptions): OpenedFile {
  const { name, source } = file;
  if (!file.report.hasErrors || !isRolesFile(name) || source === undefined || isJsonOrConsole(source.text)) return file;
  const isOnlySyntax = file.report.diagnostics.every(({ code }) => code === "bad-yaml" || code === "repeated-key");
  if (!isOnlySyntax || file.adapter !== undefined) return file;
  const report = new Report(options);
  return { ...file, documents: parseRoleByRole(name, source, report), report };
}

/** The body of a script's request may come from another file. */
function mayNeedFilling({ source, adapter }: OpenedFile): boolean {
  return adapter !== undefined || /\$\{|\{\{|\{%|\uE000/.test(source?.text ?? "");
}

function withFilledStrings(file: OpenedFile, placeholders: PlaceholderFiller): OpenedFile {
  if (!mayNeedFilling(file)) return file;
  const filledBefore = placeholders.count;
  const documents = file.documents.flatMap(
    (each) => attempt(file.report, () => fillDocument(each, placeholders)) ?? [],
  );
  return { ...file, documents, isFilled: file.isFilled || placeholders.count > filledBefore };
}

function inOrderOfEffect(documents: readonly Document[]): Document[] {
  return [
    ...documents.filter(({ appliedLast }) => !appliedLast),
    ...documents.filter(({ appliedLast }) => appliedLast),
  ];
}

/** Without a dialect, each document is taken for whichever can read it. */
function findDefinitions(documents: readonly Document[], dialect: Dialect | undefined): Map<Document, Definition[]> {
  const byDocument = new Map<Document, Definition[]>();
  for (const document of documents) {
    const likely = dialect ?? gatherEvidence([document])[0]?.dialects[0] ?? "elasticsearch";
    const definitions = definitionsOf(document, likely, documents.length === 1);
    if (definitions !== undefined) byDocument.set(document, definitions);
  }
  return byDocument;
}

function summarize(
  documents: readonly Document[],
  byDocument: DefinitionsByDocument,
  dialect: Dialect | undefined,
): PolicyDocuments["holds"] {
  const definitions = [...byDocument.values()].flat();
  const used = [...byDocument.keys()];
  // The roles of a file such as `roles_old.yml` count, because skipping it has its own warning.
  if (definitions.some(isRoleOrMapping) || documents.some((each) => holdsRoles(each, dialect)))
    return "roles or mappings";
  if (definitions.some(({ kind }) => kind === "user") || used.some(holdsSettings)) return "users or settings";
  return gatherEvidence(used).length > 0 ? "other security files" : "nothing";
}

function checkFile(
  file: OpenedFile,
  byDocument: DefinitionsByDocument,
  dialect: Dialect | undefined,
  report: Report,
): void {
  const used = file.documents.filter((document) => byDocument.has(document));
  for (const document of file.documents) {
    // A document that another dialect could read is no unknown format.
    const isUnknown = !byDocument.has(document) && !isOwnFormat(document) && gatherEvidence([document]).length === 0;
    if (isUnknown && document.requestPath === undefined) refuseEmbeddedPolicy(document.root, file.report);
  }
  // The tools behind the adapters read all of YAML.
  if (dialect !== undefined && used.length > 0 && file.adapter === undefined) {
    warnOfYamlFeatures(file.name, file.source?.yamlFeatures.values() ?? [], dialect, report);
  }
}

/** One warning for each reason, such as for each skipped subfolder. */
function warnOfSkipped(files: PolicyFiles, opener: FileOpener, report: Report): void {
  const warned = new Set<string>();
  for (const { file, reason, help } of originOf(files).skipped ?? []) {
    if (help === undefined || opener.referred.has(file) || warned.has(reason)) continue;
    warned.add(reason);
    report.warn(startOf(file), "skipped-file", `skipped this, although it may hold policy, because ${reason}`, help);
  }
}
