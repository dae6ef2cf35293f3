// Takes files from the file picker and from drops.

import type { PickedFile } from "../worker/picked-files.js";
import { MAX_FILES } from "../workspace.js";

/** A dropped repository has many files that are not policy, and the worker leaves those out. */
const MAX_WALKED_FILES = 20 * MAX_FILES;
const SKIPPED_FOLDER = /^(?:\..*|node_modules|vendor)$/;

type Take = (files: PickedFile[]) => void;

export function onPick(picker: HTMLInputElement, take: Take): void {
  picker.addEventListener("change", () => {
    take(Array.from(picker.files ?? [], (file) => ({ file, folders: [] })));
    // So that picking the same files again counts as a change.
    picker.value = "";
  });
}

export function onDrop(target: HTMLElement, take: Take, fail: (message: string) => void): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  target.addEventListener("dragleave", () => target.classList.remove("dropping"));
  target.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    target.classList.add("dropping");
  });

  function drop(event: DragEvent): void {
    if (!hasFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    target.classList.remove("dropping");
    Promise.all(Array.from(event.dataTransfer?.items ?? [], filesOf)).then(
      (lists) => take(lists.flat()),
      (error: Error) => fail(error.message),
    );
  }
  // On the way down, or the editor would paste the file into the text.
  target.addEventListener("drop", drop, { capture: true });
}

async function filesOf(item: DataTransferItem): Promise<PickedFile[]> {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) return walk(entry as FileSystemDirectoryEntry, [entry.name], []);
  const file = item.getAsFile();
  return file ? [{ file, folders: [] }] : [];
}

async function walk(folder: FileSystemDirectoryEntry, folders: string[], found: PickedFile[]): Promise<PickedFile[]> {
  for (const entry of await entriesOf(folder)) {
    if (found.length > MAX_WALKED_FILES) throw new Error("the folder has too many files; drop the policy's own folder");
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      found.push({ file, folders });
    } else if (!SKIPPED_FOLDER.test(entry.name)) {
      await walk(entry as FileSystemDirectoryEntry, [...folders, entry.name], found);
    }
  }
  return found;
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const nextBatch = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const entries: FileSystemEntry[] = [];
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) entries.push(...batch);
  return entries;
}
