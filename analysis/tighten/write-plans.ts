// Makes the files of a policy in which some roles follow their plans.

import type { Dialect, PolicyFiles } from "../../compiler/index.js";
import type { FileReport } from "../../compiler/internal.js";
import { NotEditableError } from "../edit/edited-file.js";
import { PolicyEditor } from "../edit/editor.js";
import { applyPlan, refuseReserved } from "./bodies.js";
import type { RolePlan } from "./plan.js";
import type { RoleChange } from "./types.js";

export interface PolicySource {
  readonly files: PolicyFiles;
  readonly reports: readonly FileReport[];
  readonly dialect: Dialect;
}

export interface Edit {
  readonly plan: RolePlan;
  readonly change: RoleChange;
}

export interface Written {
  readonly files: PolicyFiles;
  /** The edits that were left out, each with a reason that can follow "because". */
  readonly refused: Map<Edit, string>;
}

export function writePlans(source: PolicySource, edits: readonly Edit[]): Written {
  const refused = new Map<Edit, string>();
  const inspector = new PolicyEditor(source.files, source.reports);
  for (const edit of edits) {
    const reason = refusalOf(() => apply(inspector, edit, source.dialect));
    if (reason !== undefined) refused.set(edit, reason);
  }
  // A file only shows a problem with YAML aliases once it is written, and it does not say which edit caused it.
  const remaining = (): Edit[] => edits.filter((edit) => !refused.has(edit));
  if (refusalOf(() => write(source, remaining())) !== undefined) {
    const accepted: Edit[] = [];
    for (const edit of remaining()) {
      const reason = refusalOf(() => write(source, [...accepted, edit]));
      if (reason === undefined) accepted.push(edit);
      else refused.set(edit, reason);
    }
  }
  return { files: write(source, remaining()), refused };
}

function write({ files, reports, dialect }: PolicySource, edits: readonly Edit[]): PolicyFiles {
  const editor = new PolicyEditor(files, reports);
  const editedFiles = new Set(edits.map(({ plan }) => plan.role.place.file));
  const emptied = new Set([...editedFiles].filter((file) => wouldEmpty(file, reports, edits)));
  for (const edit of edits) apply(editor, edit, dialect, !emptied.has(edit.plan.role.place.file));
  return { ...files, ...editor.changedFiles() };
}

/** A file without any definition no longer counts as part of the policy. */
function wouldEmpty(file: string, reports: readonly FileReport[], edits: readonly Edit[]): boolean {
  const ofFile = reports.filter((report) => report.file === file);
  const definitions = ofFile.reduce((sum, { roles, mappings }) => sum + roles + mappings, 0);
  const removed = edits.filter(({ plan, change }) => change.status === "removed" && plan.role.place.file === file);
  return removed.length >= definitions;
}

/** A role that cannot be removed, such as one that is a whole file or request, is emptied. */
function apply(editor: PolicyEditor, { plan, change }: Edit, dialect: Dialect, mayRemove = true): void {
  const body = editor.bodyOf(plan.role);
  refuseReserved(body, plan.role);
  const isRemoved = change.status === "removed" && mayRemove && refusalOf(() => editor.remove(plan.role)) === undefined;
  if (!isRemoved) applyPlan(body, plan, change, dialect);
}

export function refusalOf(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof NotEditableError) return error.message;
    throw error;
  }
}
