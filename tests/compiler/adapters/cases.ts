// Reads the cases of this folder. `input` is what a user has, and `plain` is the same policy as ordinary files.
// The `allowed` of each check is what the real engine answered for `plain`.

import { readdirSync, readFileSync } from "node:fs";
import { load, loadAll } from "js-yaml";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const namesIn = (folder) => readdirSync(new URL(folder, import.meta.url)).sort();

export const cases = namesIn("cases").map((name) => ({ name, args: [], ...load(read(`cases/${name}`)) }));

/** Further inputs of each format, in the shapes that its tool's documentation describes. */
export const examples = namesIn("examples").flatMap((name) => loadAll(read(`examples/${name}`)));

export const unread = loadAll(read("unread.yml"));
