// From files to the model: find the policy's documents, and hand them to the reader of their dialect.

import { type Diagnostic, PolicyError } from "./diagnostics.js";
import { DIALECTS } from "./dialects/detect.js";
import { readElasticsearch } from "./dialects/elasticsearch/index.js";
import { chooseRelease, type ReleaseOptions } from "./dialects/releases.js";
import { readSearchGuard } from "./dialects/search-guard/index.js";
import { type PolicyDocuments, readDocuments, startOfPolicy } from "./files/index.js";
import type { FileReport } from "./files/reports.js";
import type { Dialect, Model } from "./model.js";
import { withEndPositions } from "./sources/end-positions.js";
import { originOf, type PolicyFiles } from "./sources/policy-files.js";
import { withOlderScalars } from "./sources/scalars.js";
import { listOf } from "./sources/suggest.js";

export interface CompileOptions {
  /** Detected from the files unless given. */
  readonly dialect?: Dialect;
  /** The version that the cluster runs, such as `8.19` or `8.19.4`. It wins over one that `pull` has recorded. */
  readonly release?: string;
  /** Drop a role or mapping that has an error, with a warning, instead of failing. */
  readonly skipInvalid?: boolean;
  /** The values of the placeholders `${env.X}`, `${X}` and `{{ X }}`, and of a script's `$X`, by name. */
  readonly env?: Readonly<Record<string, string>>;
}

const NO_POLICY_HELP =
  "give the folder that has files such as `roles.yml`; `rolecast inspect FOLDER --files` lists what is found there";

export interface ReadPolicy {
  readonly model: Model;
  readonly warnings: Diagnostic[];
  readonly files: FileReport[];
}

/** Throws a `PolicyError` that holds every error. */
export function readPolicy(files: PolicyFiles, options: CompileOptions & ReleaseOptions = {}): ReadPolicy {
  const { model, diagnostics, files: reports } = tryReadPolicy(files, options);
  if (model === undefined) throw new PolicyError(diagnostics);
  return { model, warnings: diagnostics, files: reports };
}

/** Also lists the files of a policy that has errors. `model` is then absent. */
export function tryReadPolicy(
  files: PolicyFiles,
  options: CompileOptions & ReleaseOptions,
): { model?: Model; diagnostics: Diagnostic[]; files: FileReport[] } {
  checkArguments(files, options);
  const policy = readDocuments(files, options);
  const model = readModel(policy, files, options);
  // Any other error says more than this one.
  if (policy.holds !== "roles or mappings" && !policy.report.hasErrors)
    reportNoPolicy(policy, files, model !== undefined);
  const diagnostics = withEndPositions(policy.report.diagnostics, files);
  return { model: policy.report.hasErrors ? undefined : model, diagnostics, files: policy.files };
}

function reportNoPolicy({ holds, report }: PolicyDocuments, files: PolicyFiles, isRead: boolean): void {
  const { planSide, needsRoles } = originOf(files);
  // A Terraform plan may start from nothing, or destroy everything.
  if (isRead && planSide !== undefined) return;
  const message = "no file here holds roles or role mappings";
  // A program may compile users or login settings alone, for `internalUser` or `userFromClaims`, or use built-in roles.
  if (needsRoles || !isRead || holds === "nothing") {
    report.error(startOfPolicy(files), "no-policy", message, NO_POLICY_HELP);
  } else if (holds === "other security files") report.warn(startOfPolicy(files), "no-policy", message);
}

function readModel(
  { dialect, documents, report }: PolicyDocuments,
  files: PolicyFiles,
  options: CompileOptions,
): Model | undefined {
  if (dialect === undefined) return undefined;
  const release = chooseRelease(dialect, documents, options, startOfPolicy(files), report);
  if (release === undefined) return undefined;
  if (dialect === "elasticsearch") return readElasticsearch(documents, release, report);
  if (dialect === "opensearch") return readSearchGuard(documents, dialect, release, report);
  const asOlderReleasesRead = documents.map((each) => ({ ...each, root: withOlderScalars(each.root) }));
  return readSearchGuard(asOlderReleasesRead, dialect, release, report);
}

/** Callers in JavaScript get no help from the types. */
function checkArguments(files: PolicyFiles, { dialect, release, env }: CompileOptions): void {
  if (!isRecord(files)) throw new TypeError("`files` must be an object from file names to their contents");
  for (const [name, content] of Object.entries(files)) {
    const isContent = typeof content === "string" || (ArrayBuffer.isView(content) && content.BYTES_PER_ELEMENT === 1);
    if (!isContent) throw new TypeError(`the content of \`${name}\` must be a string or a Uint8Array`);
  }
  if (env !== undefined && !(isRecord(env) && Object.values(env).every((value) => typeof value === "string"))) {
    throw new TypeError("`env` must be an object from names to strings");
  }
  if (release !== undefined && typeof release !== "string") {
    throw new TypeError('`release` must be a string, such as "8.19"');
  }
  if (dialect !== undefined && !DIALECTS.includes(dialect)) {
    throw new TypeError(`unknown dialect \`${dialect}\`; expected ${listOf(DIALECTS)}`);
  }
}

function isRecord(value: unknown): boolean {
  return typeof value === "object" && value !== null && !(Symbol.iterator in value);
}
