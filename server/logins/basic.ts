// Logs a caller in by a name and a password, against an htpasswd file of bcrypt hashes.

import { createHmac, randomBytes } from "node:crypto";
import { Worker } from "node:worker_threads";
import type { Log } from "../settings.js";
import { watchFiles } from "../state/watched-files.js";
import { Verified } from "./verified.js";

const ENTRY = /^(?<name>[^:]+):(?<hash>\$2[aby]\$(?:0[4-9]|1[0-7])\$[./A-Za-z\d]{53})$/;
const RECHECK_MS = 600_000;
/** Past this many passwords in the queue, a further one fails at once. Callers who have logged in are not affected. */
const MAX_WAITING = 64;

export class BasicLogin {
  /** Passwords are remembered only as keyed hashes. */
  readonly #key = randomBytes(32);
  readonly #verified = new Verified<true>();
  readonly #checking = new Map<string, Promise<boolean>>();
  readonly #waiting: { resolve(matches: boolean): void; reject(error: Error): void }[] = [];
  #hashes = new Map<string, string>();
  #thread: Worker | undefined;

  constructor(file: string, log: Log) {
    watchFiles([file], log, ([text]) => {
      this.#hashes = parseHtpasswd(text);
    });
  }

  /** The user's name, or undefined if the password is wrong. */
  async nameOf(credentials: string): Promise<string | undefined> {
    const text = Buffer.from(credentials, "base64").toString();
    const colon = text.indexOf(":");
    const [name, password] = [text.slice(0, colon), text.slice(colon + 1)];
    const own = this.#hashes.get(name);
    // An unknown name takes as long as a wrong password, so that the time does not tell who exists.
    const [hash] = own === undefined ? this.#hashes.values() : [own];
    if (colon < 1 || hash === undefined) return undefined;
    const matches = await this.#check(password, hash);
    return matches && own !== undefined && this.#hashes.get(name) === own ? name : undefined;
  }

  #check(password: string, hash: string): boolean | Promise<boolean> {
    const id = createHmac("sha256", this.#key).update(hash).update(password).digest("base64");
    if (this.#verified.get(id)) return true;
    // A client that opens many connections at once costs one comparison.
    let checking = this.#checking.get(id);
    if (checking === undefined) {
      checking = this.#compare(password, hash)
        .then((matches) => {
          if (matches) this.#verified.add(id, true, Date.now() + RECHECK_MS);
          return matches;
        })
        .finally(() => this.#checking.delete(id));
      this.#checking.set(id, checking);
    }
    return checking;
  }

  #compare(password: string, hash: string): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.length >= MAX_WAITING) throw new Error("too many passwords are waiting to be checked");
      this.#thread ??= this.#startThread();
      this.#waiting.push({ resolve, reject });
      this.#thread.postMessage({ password, hash });
    });
  }

  /** It answers in the order in which it was asked. */
  #startThread(): Worker {
    const thread = new Worker(new URL("./bcrypt-thread.js", import.meta.url));
    thread.on("message", (matches: boolean) => this.#waiting.shift()?.resolve(matches));
    thread.on("error", (error: Error) => {
      this.#thread = undefined;
      for (const { reject } of this.#waiting.splice(0)) reject(error);
    });
    thread.unref();
    return thread;
  }
}

/** The message names a line and never quotes it, since it may hold a password. */
function parseHtpasswd(text: string): Map<string, string> {
  const hashes = new Map<string, string>();
  for (const [position, line] of text
    .split("\n")
    .map((each) => each.trim())
    .entries()) {
    if (line === "" || line.startsWith("#")) continue;
    const { name, hash } = ENTRY.exec(line)?.groups ?? {};
    if (name === undefined)
      throw new Error(`line ${position + 1} is not NAME:HASH with a bcrypt hash; write it with \`htpasswd -B\``);
    if (hashes.has(name)) throw new Error(`line ${position + 1} repeats the name of an earlier line`);
    hashes.set(name, hash);
  }
  return hashes;
}
