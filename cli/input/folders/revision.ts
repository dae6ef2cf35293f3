// Opens `REVISION:PATH`. As in git, PATH starts at the repository's root unless it starts with `./`.

import { existsSync } from "node:fs";
import { posix } from "node:path";
import { didYouMean, listOf } from "../../../compiler/internal.js";
import { InputError } from "../../exit.js";
import { GitTree } from "./git.js";
import { git } from "./run-git.js";
import type { Tree } from "./tree.js";

const MAX_LISTED_BRANCHES = 5;

/** Undefined if the text does not have that form. */
export function openRevision(text: string): { tree: Tree; path: string } | undefined {
  // A revision may have a colon inside braces, as in `main@{2026-01-01 12:00}`.
  const [, revision, path] = /^((?:[^:{]|\{[^}]*\})+):(.*)$/s.exec(text) ?? [];
  if (revision === undefined || revision.startsWith("-") || /^[a-z]:\\|:\/\//i.test(text)) return undefined;
  const failure = `cannot read \`${text}\`: it is not a file, and`;

  const resolved = git(["rev-parse", "--show-prefix", "--verify", "--quiet", revision]);
  const [workingFolder, id] = resolved.stdout.toString().split("\n");
  if (resolved.message !== "" && !resolved.isSuccess) throw new InputError(`${failure} ${resolved.message}`);
  if (!resolved.isSuccess || !/^[\da-f]+$/.test(id ?? "")) {
    throw new InputError(`${failure} git has no revision \`${revision}\` here`, helpForRevision(revision));
  }

  const tree = new GitTree(`${revision}:`, id);
  const from = (folder: string): string => `${revision}:${posix.join(folder, path).replace(/^\.$|^\.\/|\/$/, "")}`;
  const labelled = from(/^\.\.?(?:\/|$)/.test(path) ? workingFolder : "");
  if (tree.typeOf(labelled) !== undefined) return { tree, path: labelled };

  const isBelowWorkingFolder = tree.typeOf(from(workingFolder)) !== undefined;
  const help = isBelowWorkingFolder
    ? `as in git, the path starts at the repository's root; write \`${revision}:./${path}\` to start here`
    : helpForPath(revision, path);
  throw new InputError(`${failure} the revision \`${revision}\` has no \`${path}\``, help);
}

export function isRevision(text: string): boolean {
  return !text.startsWith("-") && git(["rev-parse", "--verify", "--quiet", `${text}^{commit}`]).isSuccess;
}

function helpForRevision(revision: string): string {
  const listing = git(["for-each-ref", "--format=%(refname:short)", "refs/heads", "refs/remotes"]);
  const branches = listing.stdout.toString().split("\n").filter(Boolean);
  const remote = branches.find((branch) => branch.endsWith(`/${revision}`));
  const hint = remote ? `did you mean \`${remote}\`?` : didYouMean(revision, branches);
  if (hint !== undefined) return hint;
  const fetchIt = "if the revision is only in the remote repository, fetch it first";
  return branches.length === 0 ? fetchIt : `try ${listOf(branches.slice(0, MAX_LISTED_BRANCHES))}; ${fetchIt}`;
}

function helpForPath(revision: string, path: string): string {
  return existsSync(path)
    ? `if \`${path}\` was added after \`${revision}\`, there is no earlier policy; check the new one with \`rolecast lint\``
    : `\`git ls-tree -r --name-only ${revision}\` lists its files`;
}
