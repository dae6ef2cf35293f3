// Reads files that are picked or dropped. A dropped folder gives the files directly in it, as the command line does.

import type { Diagnostic } from "../../compiler/index.js";
import { attempt, decode, mayHoldPolicy, Report } from "../../compiler/internal.js";
import type { Files } from "./messages.js";

/** `faults` has an error for each file that is not text in a known encoding. */
export async function readFiles(picked: readonly File[]): Promise<{ files: Files; faults: Diagnostic[] }> {
  const report = new Report();
  const texts: [string, string][] = [];
  for (const file of picked.filter(({ name }) => mayHoldPolicy(name))) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text = attempt(report, () => decode(file.name, bytes));
    if (text !== undefined) texts.push([file.name, text]);
  }
  return { files: Object.fromEntries(texts), faults: report.diagnostics };
}

export function onDrop(target: HTMLElement, take: (files: File[]) => void): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  target.addEventListener("dragleave", () => target.classList.remove("dropping"));
  target.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    target.classList.add("dropping");
  });

  async function drop(event: DragEvent): Promise<void> {
    if (!hasFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    target.classList.remove("dropping");
    const items = [...(event.dataTransfer?.items ?? [])];
    take((await Promise.all(items.map(filesOf))).flat());
  }
  // On the way down, or the editor would paste the file into the text.
  target.addEventListener("drop", drop, { capture: true });
}

async function filesOf(item: DataTransferItem): Promise<File[]> {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) return [item.getAsFile()].filter((file) => file !== null);

  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const entries: FileSystemEntry[] = [];
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) entries.push(...batch);
  const files = entries.filter((each): each is FileSystemFileEntry => each.isFile);
  return Promise.all(files.map((each) => new Promise<File>((resolve, reject) => each.file(resolve, reject))));
}
