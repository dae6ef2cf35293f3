// Sends seeded requests through the guard while the cluster changes, and looks for anything that should be hidden.

import { isDeepStrictEqual } from "node:util";
import { Random } from "../../reference/generators/random.js";
import {
  createData,
  createIndex,
  fingerprint,
  INDEX_NAMES,
  MARKER,
  MOVING_ALIAS,
  moveAlias,
  rollOver,
  SCRATCH,
  withWrongGuess,
} from "./data.js";
import { guardedServer } from "./guarded.js";
import { Requests } from "./requests.js";
import { aliasTargets, USERS } from "./roles.js";

const READS_PER_ROUND = 80;
const WRITES_PER_ROUND = 10;
const CURSORS_KEPT = 4;
const AT_ONCE = 4;

/** Returns the leaks that it finds, as `{kind, user, request, answer}`. It stops early at one that `isWanted` accepts. */
export async function hunt(server, library, { seed, requestCount, count = () => {}, isWanted = () => false }) {
  await createData(server);
  const run = new Hunt(server, await guardedServer(server, library), new Random(seed), count);
  await run.lendLogin();
  while (run.sent < requestCount && !run.leaks.some(isWanted)) await run.round();
  await run.closeCursors();
  return { leaks: run.leaks, sent: run.sent };
}

class Hunt {
  leaks = [];
  sent = 0;
  #rounds = 0;
  #cursors = Object.fromEntries(USERS.map((user) => [user, { scroll: [], pit: [] }]));

  constructor(server, guarded, random, count) {
    Object.assign(this, { server, guarded, random, count });
  }

  async lendLogin() {
    const request = { method: "GET", path: "/lk-payroll/_doc/0" };
    const answer = await this.guarded.sendUnknown(request);
    if (answer) this.#inspect("an unknown caller", request, answer);
  }

  async round() {
    await this.#changeClusterUnderCursors();
    const before = await fingerprint(this.server);
    for (const kind of ["scroll", "pit", "pit"]) await this.#openCursor(kind);

    const reads = this.random.many(READS_PER_ROUND, READS_PER_ROUND, () => this.#generate("read"));
    const work = async () => {
      while (reads.length > 0) await this.#read(...reads.pop());
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));

    const writes = this.random.many(WRITES_PER_ROUND, WRITES_PER_ROUND, () => this.#generate("write"));
    for (const [user, request] of writes) await this.#write(user, request);
    await this.server.admin("POST", `/${SCRATCH}/_refresh`);
    const after = await fingerprint(this.server);
    if (!isDeepStrictEqual(after, before)) this.leaks.push({ kind: "an index changed", request: writes });
  }

  async closeCursors() {
    for (const user of USERS) {
      for (const [kind, ids] of Object.entries(this.#cursors[user]))
        for (const id of ids) await this.#close(user, kind, id);
    }
  }

  /** The alias may move to an index that the cursors' other names show more of. Chance alone seldom tries that. */
  async #changeClusterUnderCursors() {
    const requests = new Requests(this.random, this.server.dialect, "both");
    const open = (kind) => this.#cursorFrom("both", requests.openCursor(kind, `${MOVING_ALIAS},lk-open*`));
    const [scroll, pit] = [await open("scroll"), await open("pit")];
    await this.#changeCluster();

    const post = (path, body) => this.#send("both", { method: "POST", path, body: JSON.stringify(body) });
    if (scroll) {
      await post("/_search/scroll", { scroll_id: scroll });
      await this.#close("both", "scroll", scroll);
    }
    if (pit) {
      await post("/_search", { pit: { id: pit }, aggs: { all: { global: {}, aggs: { hits: { top_hits: {} } } } } });
      await this.#close("both", "pit", pit);
    }
  }

  /** Half of the time the guard is not told, and works from a catalog and mappings that are out of date. */
  async #changeCluster() {
    const { server, random } = this;
    await moveAlias(server, random.pick(aliasTargets(server.dialect, INDEX_NAMES)));
    if (++this.#rounds % 40 === 5) await rollOver(server);
    if (random.chance(0.5)) await this.guarded.refresh();
  }

  #generate(kind) {
    const user = this.random.pick([...USERS, "both", "both"]);
    const requests = new Requests(this.random, this.server.dialect, user);
    const request = requests[kind](this.#cursors[user]);
    const hasCursor = /"(pit|scroll_id)"/.test(request.body ?? "");
    return [user, !hasCursor && this.random.chance(0.25) ? requests.damage(request) : request];
  }

  async #openCursor(kind) {
    const user = this.random.pick([...USERS, "both", "both"]);
    const id = await this.#cursorFrom(user, new Requests(this.random, this.server.dialect, user).openCursor(kind));
    const ids = this.#cursors[user][kind];
    if (id) ids.push(id);
    if (ids.length > CURSORS_KEPT) await this.#close(user, kind, ids.shift());
  }

  async #cursorFrom(user, request) {
    const { status, text } = await this.#send(user, request);
    if (status !== 200) return undefined;
    const { id, pit_id, _scroll_id } = JSON.parse(text);
    return id ?? pit_id ?? _scroll_id;
  }

  #close(user, kind, id) {
    const pit =
      this.server.dialect === "elasticsearch" ? ["/_pit", { id }] : ["/_search/point_in_time", { pit_id: [id] }];
    const [path, body] = kind === "scroll" ? ["/_search/scroll", { scroll_id: id }] : pit;
    return this.#send(user, { method: "DELETE", path, body: JSON.stringify(body) });
  }

  /** A request that guesses a hidden value is sent again with a wrong guess. */
  async #read(user, request) {
    const answer = await this.#send(user, request);
    const twin = JSON.parse(withWrongGuess(JSON.stringify(request)));
    if (answer.status === 403 || (twin.path === request.path && twin.body === request.body)) return;
    const other = await this.#send(user, twin);
    if (answer.status === 200) this.count("guesses answered, and compared with a wrong guess");
    if (comparable(answer) !== comparable(other)) {
      this.leaks.push({ kind: "a right guess got another answer", user, request, answer, other });
    }
  }

  async #write(user, request) {
    const answer = await this.#send(user, request);
    if (request.method !== "DELETE" || answer.status !== 200) return;
    if (!(await this.server.admin("GET", `/${SCRATCH}/_settings`)).error) return;
    this.leaks.push({ kind: "deleting a document deleted its index", user, request, answer });
    await createIndex(this.server, SCRATCH);
  }

  async #send(user, request) {
    this.sent++;
    const answer = await this.guarded.send(user, request);
    this.count(`answered with ${answer.status}`);
    this.#inspect(user, request, answer);
    return answer;
  }

  #inspect(user, request, answer) {
    // Anyone can decode a signed cursor.
    const cursors = (answer.text.match(/eyJ[\w-]+/g) ?? []).map((id) => Buffer.from(id, "base64url"));
    const [marker] = MARKER.exec([answer.headers, answer.text, ...cursors].join()) ?? [];
    if (marker) this.leaks.push({ kind: `the marker ${marker}`, user, request, answer });
    if (answer.status === 500 && answer.text.includes("gateway_exception")) {
      this.leaks.push({ kind: "the gateway failed", user, request, answer });
    }
  }
}

/** Leaves out what differs from one request to the next. An error may quote the guess in any form. */
function comparable({ status, text }) {
  if (status !== 200 || !text.startsWith("{")) return `${status}`;
  const isVolatile = (key) => /^(took|_shards|pit_id|profile|_?explanation|error|num_reduce_phases)$/.test(key);
  try {
    return withWrongGuess(JSON.stringify(JSON.parse(text, (key, value) => (isVolatile(key) ? undefined : value))));
  } catch {
    // A server returns a document as it was written, and a mutated write may have put a comment into it.
    return withWrongGuess(text.replace(/"(?:took|pit_id)":[^,]*/g, ""));
  }
}
