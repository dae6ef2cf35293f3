// Compares the edited files with those that were opened, by meaning and by text.

import { structuredPatch } from "diff";
import { type Change, type DiffResult, diff } from "../../../analysis/index.js";
import { inSource } from "../../../analysis/internal.js";
import type { Decision } from "../../../bindings/index.js";
import { tryReadPolicy } from "../../../compiler/internal.js";
import { changedNames, type Files, type FormValues, type PolicySource, textOf } from "../workspace.js";
import { explainerOf, policyFilesIn } from "./compile.js";
import { formOf } from "./request.js";

const TEXT_DIFF_TIMEOUT_MS = 1000;

export interface ShownChange extends Change {
  /** What the example request gets from each version, in words. */
  readonly before: string;
  readonly after: string;
  /** Asks the example request, if the form can. */
  readonly form?: FormValues;
}

export interface EditedFile {
  readonly name: string;
  /** As in a unified diff. Absent if the texts differ too much to compare. */
  readonly lines?: readonly string[];
}

export interface Comparison extends Pick<DiffResult, "verdict" | "doubts"> {
  readonly changes: readonly ShownChange[];
  readonly editedFiles: readonly EditedFile[];
}

export function compareVersions({ policy, original }: { policy: PolicySource; original: Files }): Comparison {
  const { files, options } = policy;
  const { catalog } = explainerOf(policy);
  const editedFiles = changedNames(original, files).map((name) => ({
    name,
    lines: editedLines(textOf(original, name), textOf(files, name)),
  }));
  if (editedFiles.length === 0) return { verdict: "same", changes: [], doubts: [], editedFiles };
  if (!tryReadPolicy(policyFilesIn(original), options).model) {
    throw new Error("the files did not compile as they were opened, so there is nothing to compare the edits with");
  }
  const { verdict, changes, doubts } = diff(policyFilesIn(original), policyFilesIn(files), { ...options, catalog });
  return { verdict, changes: changes.map(shown), doubts, editedFiles };
}

function editedLines(before = "", after = ""): string[] | undefined {
  const patch = structuredPatch("", "", before, after, "", "", { context: 2, timeout: TEXT_DIFF_TIMEOUT_MS });
  return patch?.hunks.flatMap(({ newStart, lines }) => [`@@ line ${newStart}`, ...lines]);
}

function shown(change: Change): ShownChange {
  const { witness, kind } = change;
  const needsMore = witness.catalog !== undefined || witness.without_mappings;
  return {
    ...change,
    before: outcomeOf(witness.old, kind),
    after: outcomeOf(witness.new, kind),
    form: needsMore ? undefined : formOf(witness.new_request ?? witness.request),
  };
}

function outcomeOf(decision: Decision, kind: Change["kind"]): string {
  if (decision.error) return `denied, because ${decision.error.message}`;
  if (kind === "users")
    return decision.roles?.length ? `has the roles ${quoted(decision.roles, ", ")}` : "has no roles";
  if (kind === "tenants") return { RW: "read and write", RO: "read only", none: "denied" }[decision.tenant ?? "none"];

  const [access = {}] = Object.values(decision.access ?? {});
  const { queries, fields = [], masked = [] } = access;
  if (kind === "documents") {
    const texts = queries?.map((query) => JSON.stringify(query));
    return texts ? `sees the documents that match ${quoted(texts, " or ")}` : "sees all documents";
  }
  if (kind === "fields") {
    const inDocuments = inSource(access).fields ?? [];
    const readable = fields.map((field) => {
      if (masked.includes(field)) return `\`${field}\` masked`;
      return inDocuments.includes(field) ? `\`${field}\`` : `\`${field}\`, but not in \`_source\``;
    });
    return readable.length === 0 ? "hidden" : `reads ${readable.join(", ")}`;
  }
  return (decision.allowed ?? decision.has_privileges?.has_all_requested) ? "allowed" : "denied";
}

function quoted(texts: readonly string[], separator: string): string {
  return texts.map((text) => `\`${text}\``).join(separator);
}
