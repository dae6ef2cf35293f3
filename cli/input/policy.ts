// Opens POLICY: a folder, one file or bytecode, on disk or in a git revision.

import { existsSync, statSync } from "node:fs";
import { loadPolicy, type Policy, RolecastError } from "../../bindings/index.js";
import { textOf } from "../../bindings/internal.js";
import { type CompileOptions, compile, PolicyError, type PolicyFiles } from "../../compiler/index.js";
import { roughText, withOrigin } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import type { PolicyOptions } from "../options/policy.js";
import { printDiagnostics } from "../output/diagnostics.js";
import { withProgress } from "../output/progress.js";
import { catalogFor } from "./catalog.js";
import { readUpTo } from "./files.js";
import { disk } from "./folders/disk.js";
import { isBytecode, locate, readFilesAt, readLocation } from "./location.js";

/** What POLICY and the shared flags stand for. */
export interface PolicyInput {
  /** Pass it on as it is, or copy it with `{ ...files }`: it also carries the files that were skipped. */
  readonly files: PolicyFiles;
  /** Spread these into the options of `compile` or of an analysis. */
  readonly compileOptions: CompileOptions;
  /** What `setCatalog` takes, or null if there is none. */
  readonly catalog: unknown;
  /** Where a file of `files` is on disk. Undefined for one that came from a git revision. */
  pathOnDisk(file: string): string | undefined;
}

/** For the commands that point to files and lines, which bytecode does not have. */
export async function readPolicyInput(path: string, options: PolicyOptions): Promise<PolicyInput> {
  const location = await locate(path);
  const files = await readFilesAt(location, options);
  let catalog: { body: unknown } | undefined;
  return {
    files,
    compileOptions: compileOptionsOf(options),
    // A command that uses no catalog should not fail on a bad one.
    get catalog() {
      catalog ??= { body: catalogFor(location, files, options) };
      return catalog.body;
    },
    pathOnDisk: (file) => (location.tree === disk ? file : undefined),
  };
}

/** The two sides of a Terraform plan: its prior state, and what it plans. Undefined for any other policy. */
export function sidesOfPlan(input: PolicyInput): [PolicyInput, PolicyInput] | undefined {
  const contents = Object.values(input.files);
  if (!contents.some((content) => roughText(content).includes('"planned_values"'))) return undefined;
  const side = (planSide: "prior" | "planned"): PolicyInput => ({
    ...input,
    files: withOrigin(input.files, { planSide }),
  });
  return [side("prior"), side("planned")];
}

/** Reads and loads the policy, and gives it its catalog. */
export async function openPolicy(
  path: string,
  options: PolicyOptions,
): Promise<{ policy: Policy; bytecode: Uint8Array; catalog: unknown }> {
  const location = await locate(path);
  const content = await readLocation(location, options);
  const { policy, bytecode } = loadContent(path, content, options);
  const catalog = catalogFor(location, content instanceof Uint8Array ? {} : content, options);
  if (catalog !== null) policy.setCatalog(catalog);
  return { policy, bytecode, catalog };
}

/** Compiles what was read from `path` if need be, prints the warnings and loads the result. */
export function loadContent(
  path: string,
  content: PolicyFiles | Uint8Array,
  options: PolicyOptions,
): { policy: Policy; bytecode: Uint8Array } {
  const { dialect, release } = options;
  const bytecode = content instanceof Uint8Array ? content : compileFiles(path, content, compileOptionsOf(options));
  const policy = load(path, bytecode);
  if (dialect !== undefined && dialect !== policy.dialect) {
    throw new InputError(`\`${path}\` was compiled as \`${policy.dialect}\`, not \`${dialect}\``);
  }
  if (content instanceof Uint8Array && release !== undefined) demandRelease(path, policy, release);
  return { policy, bytecode };
}

/** Compiling fixes the release, so `--release` can only confirm it. Each major version has one tested release. */
function demandRelease(path: string, policy: Policy, release: string): void {
  const compiledFor = textOf(policy).release ?? "an unknown release";
  const majorOf = (version: string): string | undefined => /\d+/.exec(version)?.[0];
  if (majorOf(release) !== undefined && majorOf(release) === majorOf(compiledFor)) return;
  const help = "compile the policy's files again with `--release`";
  throw new InputError(`\`${path}\` was compiled for ${compiledFor}, not \`${release}\``, help);
}

export function compileOptionsOf({ dialect, release, skipInvalid, env }: PolicyOptions): CompileOptions {
  return { dialect, release, skipInvalid, env };
}

function compileFiles(path: string, files: PolicyFiles, options: CompileOptions): Uint8Array {
  try {
    const { bytecode, warnings } = withProgress(`compiling ${path}`, () => compile(files, options));
    printDiagnostics(warnings);
    return bytecode;
  } catch (error) {
    if (!(error instanceof PolicyError) || options.skipInvalid) throw error;
    const withoutInvalid = () => compile(files, { ...options, skipInvalid: true });
    if (!withProgress(`compiling ${path}`, () => succeeds(withoutInvalid))) throw error;
    printDiagnostics(error.diagnostics);
    throw new InputError(
      `\`${path}\` does not compile`,
      "`--skip-invalid` drops the invalid entries and compiles the rest",
    );
  }
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

function load(path: string, bytecode: Uint8Array): Policy {
  try {
    return loadPolicy(bytecode);
  } catch (error) {
    if (!(error instanceof RolecastError)) throw error;
    throw new InputError(`cannot load \`${path}\`: ${error.message}`, "compile it again from the policy's files");
  }
}

/** Whether POLICY is a file of bytecode. A pipe can be read only once, so it is not looked into. */
export function isCompiled(path: string): boolean {
  return existsSync(path) && statSync(path).isFile() && isBytecode(readUpTo(path, 8));
}
