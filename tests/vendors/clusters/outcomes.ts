// What an answer comes to: which parts of the request were refused, and what was shown.

/** Some refusals have another status than 403. */
const REFUSAL =
  /security_exception|field (or|and) document level security|not supported when (FLS|DLS)|DLS is activated/;

const isRefusal = (value) => value !== undefined && REFUSAL.test(JSON.stringify(value));

const itemsOf = (json) => json?.responses ?? json?.docs ?? json?.items?.map((item) => Object.values(item)[0]);

/** For each item of a batch, or else for the whole request: the error that refused it, or undefined. */
export function refusalsIn({ status, json }) {
  const items = status === 200 ? itemsOf(json) : undefined;
  if (Array.isArray(items)) return items.map(({ error }) => (isRefusal(error) ? error : undefined));
  const error = json?.error ?? json?.failures ?? json?._shards?.failures;
  return [status === 403 || isRefusal(error) ? (error ?? {}) : undefined];
}

/** Like `refusalsIn`, a list. It leaves out what differs from one run to the next. */
export function contentsOf({ status, json }) {
  const items = status === 200 ? itemsOf(json) : undefined;
  return (Array.isArray(items) ? items : [json]).map((part) => JSON.stringify([status, digest(part)]));
}

function digest(json) {
  if (json === undefined || json.error) return null;
  const sorted = (list) => list.map((each) => JSON.stringify(each)).sort();
  if (Array.isArray(json)) return sorted(json);
  if (json.hits) return [json.hits.total, sorted(json.hits.hits.map(hitOf)), json.aggregations];
  if ("count" in json) return json.count;
  if ("found" in json) return json._source;
  if ("deleted" in json) return [json.deleted, json.updated, json.created];
  if (json._shards && !json.indices) return json.result ?? json._shards.total;
  const lists = [json.indices, json.aliases, json.data_streams].filter(Array.isArray);
  if (lists.length > 0) return lists.map((list) => sorted(list.map((each) => each.name ?? each.data_stream ?? each)));
  const byIndex = Object.entries(json._shards ? json.indices : json);
  return sorted(byIndex.map(([name, value]) => [name, Object.keys(value?.aliases ?? {}).sort()]));
}

function hitOf({ _index, _id, _source, inner_hits }) {
  return [_index, _id, _source, inner_hits?.all.hits.total];
}
