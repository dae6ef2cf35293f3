// From files to the model: parse, tell the dialect, and hand the documents to its reader.

import { type Diagnostic, PolicyError } from "./diagnostics.js";
import { checkDialect, DIALECTS, detectDialect, gatherEvidence } from "./dialects/detect.js";
import { readElasticsearch } from "./dialects/elasticsearch/index.js";
import { parseRoleByRole } from "./dialects/elasticsearch/roles-file.js";
import { isRolesFile } from "./dialects/elasticsearch/shapes.js";
import { hasPolicyName, type ParsedFile, parseFiles } from "./dialects/files.js";
import { chooseRelease, type ReleaseOptions } from "./dialects/releases.js";
import { readSearchGuard } from "./dialects/search-guard/index.js";
import { type FileReport, reportFiles } from "./file-reports.js";
import type { Dialect, Model } from "./model.js";
import { startOf } from "./sources/decode.js";
import { withEndPositions } from "./sources/end-positions.js";
import { isJsonOrConsole } from "./sources/parse.js";
import type { PolicyFiles } from "./sources/policy-files.js";
import { Report } from "./sources/report.js";
import { withOlderScalars } from "./sources/scalars.js";
import { listOf } from "./sources/suggest.js";

export interface CompileOptions {
  /** Detected from the files unless given. */
  readonly dialect?: Dialect;
  /** The version that the cluster runs, such as `8.19` or `8.19.4`. It wins over one that `pull` has recorded. */
  readonly release?: string;
  /** Drop a role or mapping that has a fault, with a warning, instead of failing. */
  readonly skipInvalid?: boolean;
}

const NO_POLICY_HELP = "expected files such as `roles.yml` or `sg_roles.yml`, or the JSON of a security API";

export interface ReadPolicy {
  readonly model: Model;
  readonly warnings: Diagnostic[];
  readonly files: FileReport[];
}

/** Throws a `PolicyError` that holds every error. */
export function readPolicy(files: PolicyFiles, options: CompileOptions & ReleaseOptions = {}): ReadPolicy {
  checkArguments(files, options);
  const report = new Report(options);
  const parsed = parseFiles(files, report);
  const model = readFiles(files, parsed, options, report);
  const diagnostics = withEndPositions(report.diagnostics, files);
  if (model === undefined || report.hasErrors) throw new PolicyError(diagnostics);
  const asRead = model.dialect === "elasticsearch" ? parsed.map((file) => asElasticsearchReads(file, options)) : parsed;
  return { model, warnings: diagnostics, files: reportFiles(files, asRead, model.dialect) };
}

function readFiles(
  files: PolicyFiles,
  whole: ParsedFile[],
  options: CompileOptions,
  report: Report,
): Model | undefined {
  const piecewise = whole.map((file) => asElasticsearchReads(file, options));
  const evidence = gatherEvidence(piecewise.flatMap(({ documents }) => documents));
  const start = startOf(Object.keys(files).sort()[0] ?? "(no files)");

  let dialect: Dialect | undefined = options.dialect;
  if (evidence.length === 0 && whole.some(({ faults }) => faults.hasErrors)) {
    // The faults of the files say more than a failure to tell their dialect would.
  } else if (evidence.length === 0 && !whole.some(({ name }) => hasPolicyName(name))) {
    report.error(start, "no-policy", "no file here holds roles or role mappings", NO_POLICY_HELP);
  } else if (dialect === undefined) dialect = detectDialect(evidence, start, report);
  else checkDialect(dialect, evidence, report);

  const isRefused = report.hasErrors;
  const parsed = dialect === "elasticsearch" ? piecewise : whole;
  for (const { faults } of parsed) report.include(faults);
  if (dialect === undefined || isRefused) return undefined;

  const documents = parsed.flatMap((file) => file.documents);
  const release = chooseRelease(dialect, documents, options, start, report);
  if (release === undefined) return undefined;
  if (dialect === "elasticsearch") return readElasticsearch(documents, release, report);
  if (dialect === "opensearch") return readSearchGuard(documents, dialect, release, report);
  return readSearchGuard(
    documents.map((each) => ({ ...each, root: withOlderScalars(each.root) })),
    dialect,
    release,
    report,
  );
}

/** A `roles.yml` that is faulty as a whole may still be sound role by role. */
function asElasticsearchReads(file: ParsedFile, options: CompileOptions): ParsedFile {
  const { name, source } = file;
  if (!file.faults.hasErrors || !isRolesFile(name) || source === undefined || isJsonOrConsole(source.text)) return file;
  if (file.faults.diagnostics.some(({ code }) => code.startsWith("limit-"))) return file;
  const faults = new Report(options);
  return { ...file, documents: parseRoleByRole(name, source, faults), faults };
}

/** Callers in JavaScript get no help from the types. */
function checkArguments(files: PolicyFiles, { dialect, release }: CompileOptions): void {
  const isRecord = typeof files === "object" && files !== null && !(Symbol.iterator in files);
  if (!isRecord) throw new TypeError("`files` must be an object from file names to their contents");
  for (const [name, content] of Object.entries(files)) {
    const isContent = typeof content === "string" || (ArrayBuffer.isView(content) && content.BYTES_PER_ELEMENT === 1);
    if (!isContent) throw new TypeError(`the content of \`${name}\` must be a string or a Uint8Array`);
  }
  if (release !== undefined && typeof release !== "string") {
    throw new TypeError('`release` must be a string, such as "8.19"');
  }
  if (dialect !== undefined && !DIALECTS.includes(dialect)) {
    throw new TypeError(`unknown dialect \`${dialect}\`; expected ${listOf(DIALECTS)}`);
  }
}
