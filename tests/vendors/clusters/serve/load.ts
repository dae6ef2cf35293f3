// Writes and searches through the gateway without a pause, and keeps what it was told.

import { setTimeout as sleep } from "node:timers/promises";
import { call } from "../../../server/support.js";

const CALLERS = 4;
const ITEMS = 20;
const MAX_ROUNDS = 100_000;

export const INDEX = "served-load";
export const FORBIDDEN = "unserved";

export class Load {
  acknowledged = new Set();
  wronglyAllowed = [];
  /** How many requests got each status, or `cut`, since the last `takeStatuses`. */
  #statuses = new Map();
  #written = 0;
  #isRunning = true;
  #callers;

  constructor(url, login) {
    this.url = url;
    this.login = login;
    this.#callers = Array.from({ length: CALLERS }, () => this.#run());
  }

  takeStatuses() {
    const statuses = Object.fromEntries(this.#statuses);
    this.#statuses = new Map();
    return statuses;
  }

  async stop() {
    this.#isRunning = false;
    await Promise.all(this.#callers);
  }

  async #run() {
    for (let round = 0; this.#isRunning && round < MAX_ROUNDS; round++) {
      await this.#write();
      await this.#send("GET", `/${INDEX}/_search?size=1`);
      const { status } = await this.#send("GET", `/${FORBIDDEN}/_search`);
      if (status === 200) this.wronglyAllowed.push("a search");
    }
  }

  /** The documents have no ids, so one that is sent twice is stored twice. */
  async #write() {
    const numbers = Array.from({ length: ITEMS }, () => this.#written++);
    const lines = [
      ...numbers.flatMap((n) => [{ index: { _index: INDEX } }, { n }]),
      { index: { _index: FORBIDDEN } },
      {},
    ];
    const { status, text } = await this.#send(
      "POST",
      "/_bulk",
      lines.map((line) => `${JSON.stringify(line)}\n`).join(""),
    );
    if (status !== 200) return;
    const { items } = JSON.parse(text);
    for (const [position, n] of numbers.entries()) if (items[position].index.status === 201) this.acknowledged.add(n);
    if (items[ITEMS].index.status !== 403) this.wronglyAllowed.push("a bulk item");
  }

  async #send(method, path, body = undefined) {
    const answer = await call(this.url, method, path, { ...this.login, body }).catch(() => ({ status: "cut" }));
    this.#statuses.set(answer.status, (this.#statuses.get(answer.status) ?? 0) + 1);
    if (answer.status !== 200 && answer.status !== 403) await sleep(100);
    return answer;
  }
}
