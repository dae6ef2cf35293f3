// Saves files to the user's disk.

import { strToU8, zipSync } from "fflate";
import { REMOVED_SECRET } from "../../../analysis/internal.js";
import { paragraph, showDialog } from "../ui/dialog.js";
import { codeList, element } from "../ui/dom.js";
import type { Files } from "../workspace.js";

/** Saves one file as it is, and several as a zip archive. Resolves to false if the user thinks better of it. */
export async function download(files: Files): Promise<boolean> {
  const entries = Object.entries(files);
  const incomplete = entries.filter(([, text]) => text.includes(REMOVED_SECRET)).map(([name]) => name);
  if (incomplete.length > 0 && !(await confirmIncomplete(incomplete))) return false;

  if (entries.length === 1) {
    const [[name, text]] = entries;
    save(name.slice(name.lastIndexOf("/") + 1), text);
  } else {
    const members = Object.fromEntries(entries.map(([name, text]) => [pathInArchive(name), strToU8(text)]));
    // Compressing would keep the page busy, and policies are small.
    save("policy.zip", new Uint8Array(zipSync(members, { level: 0 })));
  }
  return true;
}

async function confirmIncomplete(names: readonly string[]): Promise<boolean> {
  const content = [
    element("p", "", "Passwords, hashes and keys were removed from ", codeList(names), " before the page got them."),
    paragraph(`Do not deploy these files until you have put the values back where they say \`${REMOVED_SECRET}\`.`),
  ];
  return (await showDialog({ title: "Secrets are missing", content, choices: ["Download anyway"] })) !== undefined;
}

/** A name from a share link must not lead out of the folder in which the archive is unpacked. */
function pathInArchive(name: string): string {
  const parts = name.split(/[/\\]/).map((part) => (/^\.*$|^__proto__$/.test(part) ? `_${part}` : part));
  return parts.join("/").replaceAll(":", "_");
}

function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
