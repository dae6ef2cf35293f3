// Opens POLICY: a folder, one file or bytecode. The compiler is loaded only when there is something to compile.

import { existsSync, statSync } from "node:fs";
import { MAGIC, MAX_BYTECODE_BYTES } from "../../assembly/layout.js";
import { loadPolicy, type Policy, RolecastError } from "../../bindings/index.js";
import { type CompileOptions, PolicyError, type PolicyFiles } from "../../compiler/index.js";
import { MAX_FILE_SIZE } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import type { PolicyOptions } from "../options/policy.js";
import { printDiagnostics } from "../output/diagnostics.js";
import { withProgress } from "../output/progress.js";
import { readCatalogFile } from "./catalog.js";
import { accessing, readUpTo } from "./files.js";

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
  return {
    files: await readPolicyFiles(path),
    compileOptions: compileOptionsOf(options),
    catalog: catalogFor(options),
    pathOnDisk: (file) => file,
  };
}

export async function readPolicyFiles(path: string): Promise<PolicyFiles> {
  const content = await readPath(path);
  if (!(content instanceof Uint8Array)) return content;
  throw new InputError(`\`${path}\` is compiled bytecode`, "this command needs the files that it was compiled from");
}

/** Compiles if need be, prints the warnings, loads the result and gives it its catalog. */
export async function openPolicy(
  path: string,
  options: PolicyOptions,
): Promise<{ policy: Policy; bytecode: Uint8Array; catalog: unknown }> {
  const { dialect } = options;
  const content = await readPath(path);
  const bytecode =
    content instanceof Uint8Array ? content : await compileFiles(path, content, compileOptionsOf(options));
  const policy = load(path, bytecode);
  if (dialect !== undefined && dialect !== policy.dialect) {
    throw new InputError(`\`${path}\` was compiled as \`${policy.dialect}\`, not \`${dialect}\``);
  }
  const catalog = catalogFor(options);
  if (catalog !== null) policy.setCatalog(catalog);
  return { policy, bytecode, catalog };
}

function compileOptionsOf({ dialect, release, skipInvalid }: PolicyOptions): CompileOptions {
  return { dialect, release, skipInvalid };
}

function catalogFor({ catalog }: PolicyOptions): unknown {
  return catalog ? readCatalogFile(catalog) : null;
}

async function compileFiles(path: string, files: PolicyFiles, options: CompileOptions): Promise<Uint8Array> {
  const { compile } = await import("../../compiler/index.js");
  try {
    const { bytecode, warnings } = withProgress(`compiling ${path}`, () => compile(files, options));
    printDiagnostics(warnings);
    return bytecode;
  } catch (fault) {
    if (!(fault instanceof PolicyError) || options.skipInvalid) throw fault;
    const withoutInvalid = () => compile(files, { ...options, skipInvalid: true });
    if (!withProgress(`compiling ${path}`, () => succeeds(withoutInvalid))) throw fault;
    printDiagnostics(fault.diagnostics);
    throw new InputError(
      `\`${path}\` does not compile`,
      "`--skip-invalid` drops the faulty entries and compiles the rest",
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
  } catch (fault) {
    if (!(fault instanceof RolecastError)) throw fault;
    throw new InputError(`cannot load \`${path}\`: ${fault.message}`, "compile it again from the policy's files");
  }
}

async function readPath(path: string): Promise<PolicyFiles | Uint8Array> {
  if (accessing("read", path, () => statSync(path)).isDirectory()) {
    const { readFolder } = await import("./folder.js");
    return readFolder(path);
  }
  const start = readUpTo(path, MAX_FILE_SIZE + 1);
  if (!isBytecode(start)) return { [path]: start };
  return start.length > MAX_FILE_SIZE ? readUpTo(path, MAX_BYTECODE_BYTES + 1) : start;
}

/** Whether POLICY is a file of bytecode. A pipe can be read only once, so it is not looked into. */
export function isCompiled(path: string): boolean {
  return existsSync(path) && statSync(path).isFile() && isBytecode(readUpTo(path, 8));
}

/** The zero byte in the version tells it from a text that starts with the same four letters. */
function isBytecode(bytes: Uint8Array): boolean {
  const start = Buffer.from(bytes.subarray(0, 8));
  return start.length === 8 && start.readUInt32LE() === MAGIC && start.includes(0);
}
