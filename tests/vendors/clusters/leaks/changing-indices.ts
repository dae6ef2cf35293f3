// Changes the indices behind a wildcard, an alias or a data stream without telling the guard, and checks its answers.

import { isDeepStrictEqual } from "node:util";
import { createData, createIndex, MARKER, rollOver, STREAM } from "./data.js";
import { guardedServer } from "./guarded.js";

/** Their names are long enough that the list does not fit in a URL. */
const DAILY = Array.from({ length: 24 }, (_, day) => `lk-open-${"daily".repeat(40)}-${day + 10}`);

const get = (path) => ({ method: "GET", path });
const post = (path, body) => ({ method: "POST", path, body: JSON.stringify(body) });

export async function checkChangingIndices(server, library, report) {
  await createData(server);
  const guarded = await guardedServer(server, library);
  async function expectAnswer(what, user, request, read, expected) {
    const { status, text } = await guarded.send(user, request);
    const actual = status === 200 && !MARKER.test(text) ? read(JSON.parse(text)) : status;
    if (isDeepStrictEqual(actual, expected)) report.count(`while indices change: ${what}`);
    else report.fail(`${what}: expected ${JSON.stringify(expected)}`, request.path, `${status} ${text}`);
  }
  await checkWildcards(server, guarded, expectAnswer);
  await checkLongLists(server, guarded, expectAnswer);
  await checkNewDocuments(server, expectAnswer);
}

const countOf = ({ count }) => count;

async function checkWildcards(server, guarded, expectAnswer) {
  const { admin, dialect } = server;
  for (const name of ["lk-open-deleted", "lk-open-closed"]) await createIndex(server, name, {});
  await guarded.refresh();
  await admin("DELETE", "/lk-open-deleted");
  await admin("POST", "/lk-open-closed/_close");

  const what = "a wildcard skips deleted and closed indices";
  await expectAnswer(what, "plain", get("/lk-open*/_count"), countOf, 12);
  await expectAnswer(what, "both", get("/lk-open*,lk-both/_count"), countOf, 15);
  const searches = { method: "POST", path: "/_msearch", body: '{"index":"lk-open*"}\n{}\n' };
  await expectAnswer(what, "plain", searches, ({ responses }) => responses[0].hits?.total.value, 12);
  const pit = dialect === "elasticsearch" ? "_pit" : "_search/point_in_time";
  const others = ["_field_caps?fields=tag", "_mapping", "_mapping/field/tag"].map((path) => get(`/lk-open*/${path}`));
  for (const request of [...others, { method: "POST", path: `/lk-open*/${pit}?keep_alive=1s` }]) {
    await expectAnswer(what, "plain", request, () => true, true);
  }
  await expectAnswer("a deleted index that is named fails", "plain", get("/lk-open-deleted/_count"), countOf, 404);
  await admin("DELETE", "/lk-open-closed");
}

async function checkLongLists(server, guarded, expectAnswer) {
  for (const name of DAILY) await createIndex(server, name, {});
  await guarded.refresh();
  // This index is newer than the catalog, and the wildcard that the guard sends matches it.
  await createIndex(server, `${DAILY[0]}-new`, { everything: true, fields: true });

  const what = "a wildcard over more names than fit in a URL";
  // Elasticsearch grants the whole wildcard to a user without restrictions, so there the new index is allowed.
  for (const user of server.dialect === "elasticsearch" ? ["both"] : ["plain", "both"]) {
    await expectAnswer(what, user, get("/lk-open-d*/_mapping"), (indices) => Object.keys(indices).length, DAILY.length);
    await expectAnswer(what, user, get("/lk-open-d*/_count"), countOf, DAILY.length * 6);
    await expectAnswer(
      what,
      user,
      get("/lk-*/_search?size=500"),
      (answer) => lengthOfHits(answer) > DAILY.length * 6,
      true,
    );
    await expectAnswer(what, user, get("/lk-open-d*/_field_caps?fields=*"), ({ fields }) => "tag" in fields, true);
  }
  for (const name of [...DAILY, `${DAILY[0]}-new`]) await server.admin("DELETE", `/${name}`);
  await guarded.refresh();
}

async function checkNewDocuments(server, expectAnswer) {
  const { count: before } = await server.admin("POST", `/${STREAM}/_count`, { query: { term: { team: "a" } } });
  await rollOver(server);
  const search = post(`/${STREAM},lk-open/_search`, { size: 1000, query: { exists: { field: "secret" } } });
  const what = "a search reaches a new backing index, with its restrictions";
  await expectAnswer(what, "both", post(`/${STREAM},lk-open/_search`, { size: 1000 }), lengthOfHits, before + 9);
  await expectAnswer(what, "both", search, lengthOfHits, 6);

  // The index never refreshes by itself, so a search would still find the old versions.
  await server.admin("PUT", "/lk-docs/_doc/0", { team: "b", tag: "zqxdoc" });
  await server.admin("PUT", "/lk-docs/_doc/1", { team: "a", tag: "new" });
  await server.admin("PUT", "/lk-docs/_doc/2?routing=north", { team: "a", tag: "routed" });
  const docs = [{ _id: "0" }, { _id: "1" }, { _id: "2", routing: "north" }, { _id: "3", version: 9 }];
  const tags = (answer) => answer.docs.map(({ _source, found }) => _source?.tag ?? found);
  await expectAnswer("a get is real-time", "documents", post("/lk-docs/_mget", { docs }), tags, [
    false,
    "new",
    "routed",
    false,
  ]);
}

function lengthOfHits({ hits }) {
  return hits.hits.length;
}
