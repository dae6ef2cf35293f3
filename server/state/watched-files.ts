// Keeps what some small files mean, such as keys or passwords, up to date. It reads them rather than waiting for
// events, which a replaced symbolic link, as in a Kubernetes Secret, does not give.

import { readFileSync } from "node:fs";
import { type Log, messageOf, SettingsError } from "../settings.js";

const POLL_MS = 500;

/** Calls `use` now and after each change. An error stops the start, but later it is logged and the last good content stays. */
export function watchFiles(paths: readonly string[], log: Log, use: (texts: string[]) => void): void {
  const names = [...new Set(paths)].map((path) => `\`${path}\``).join(", ");
  const read = (): string[] => paths.map((path) => readFileSync(path, "utf8"));
  let seen: string;
  try {
    const texts = read();
    seen = texts.join("\0");
    use(texts);
  } catch (error) {
    throw new SettingsError(`cannot use ${names}: ${messageOf(error)}`);
  }

  let problem: string | undefined;
  const poll = (): void => {
    try {
      const texts = read();
      if (texts.join("\0") === seen) return;
      use(texts);
      seen = texts.join("\0");
      problem = undefined;
      log("note", `reloaded ${names}`);
    } catch (error) {
      if (messageOf(error) !== problem) log("error", `kept the last good version of ${names}: ${messageOf(error)}`);
      problem = messageOf(error);
    }
  };
  setInterval(poll, POLL_MS).unref();
}
