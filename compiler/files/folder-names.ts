// What the names of folders say about the files in them. `folders` is the path from the policy's folder.

/** Folders of one kind of definition, which are read to any depth. */
const COLLECTION = /^(?:roles?|(?:roles?[-_]?)?mappings?|privileges?|(?:cross[-_]cluster[-_])?api[-_]?keys?)$/i;
/** The folders in which the servers keep their security files. */
const SECURITY_FOLDER = /^(?:_?security|opensearch-security|securityconfig|sgconfig|x-pack)$/i;
const ARCHIVE = /(?:^|[-_. ])(?:old|bak|backups?|archived?|deprecated)(?:$|[-_. ]\d)/i;
/** Ansible has a `roles/` folder too, with these in each role. */
const ANSIBLE_FOLDER = /^(?:tasks|handlers|defaults|vars|meta|templates|files|molecule)$/;

/** Whether a file in these folders is the policy's own, and so is read whatever its text. */
export function isOwnFolder(folders: readonly string[]): boolean {
  return folders.every((folder) => COLLECTION.test(folder) || SECURITY_FOLDER.test(folder));
}

/** Whether the path leads through a folder such as `roles/`. */
export function isInCollection(folders: readonly string[]): boolean {
  const start = folders.findIndex((folder) => COLLECTION.test(folder));
  const inner = folders.slice(start + 1);
  return start >= 0 && !inner.some(isArchive) && !ANSIBLE_FOLDER.test(inner[1] ?? "");
}

/** The folders up to the one that a subfolder such as `roles/teams/` is a part of. */
export function policyFolderOf(folders: readonly string[]): readonly string[] {
  const start = folders.findIndex((folder) => COLLECTION.test(folder));
  return isInCollection(folders) ? folders.slice(0, start) : folders;
}

/** Whether a folder of this name holds a copy of an earlier policy. */
export function isArchive(folder: string): boolean {
  return ARCHIVE.test(folder);
}
