// The administration of indices and data streams.

import { quoted, unsupported } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { allowKeys, parseObject, words } from "../request/json.js";
import { checkName, hasWildcard, plainName } from "../request/names.js";
import {
  ALIASES,
  conditional,
  demandNoBody,
  isElasticsearch,
  metadataOnly,
  onCluster,
  onIndices,
  SEARCH,
  scopeOf,
} from "./checks.js";
import { aliasesIn, checkDefinition, checkFilter } from "./definitions.js";
import type { Check, Operation, Scope } from "./operation.js";

const CREATE = "indices:admin/create";
const INDEX_KEYS = words("aliases mappings settings");
const READING_KEYS = words(`
  analyzer attributes case_insensitive char_filter explain field filter index_filter normalizer search_after size string
  text timeout tokenizer
`);
const ROLLOVER_KEYS = words("aliases conditions mappings settings");

/** The response shows fields or counts documents, so restrictions apply. */
export function describeIndices(call: Call): Operation {
  return withoutBody(call, {});
}

export function describeFields(call: Call): Operation {
  return withoutBody(call, { further: perShard(call, "[index]") });
}

/** Outside Elasticsearch, the user must also be allowed to search the indices. */
export function searchShards(call: Call): Operation {
  return withoutBody(call, isElasticsearch(call) ? {} : { further: (names) => [onIndices(SEARCH, names)] });
}

export function manageIndices(call: Call): Operation {
  return withoutBody(call, { isMetadataOnly: true });
}

export function manageShards(call: Call): Operation {
  return withoutBody(call, { isMetadataOnly: true, further: perShard(call, "[s]") });
}

export function describeDataStreams(call: Call): Operation {
  return withoutBody(call, { isMetadataOnly: true, kinds: ["data_stream"] });
}

export function resolveNames(call: Call): Operation {
  return withoutBody(call, { isMetadataOnly: true, kinds: ["index", "alias", "data_stream"] });
}

/** Replacing a wildcard with its names would bypass the cluster's `action.destructive_requires_name`. */
export function namedIndices(call: Call): Operation {
  if (hasWildcard(call.parts.index ?? "")) unsupported(`a wildcard with [${call.route.api}]`);
  return manageIndices(call);
}

export function configureIndices(call: Call): Operation {
  checkDefinition(parseObject(call.body), call);
  return { checks: [], scope: { ...scopeOf(call), isMetadataOnly: true } };
}

/** Runs the body on the indices' own fields, as `_analyze` and `_terms_enum` do. */
export function readIndices(call: Call): Operation {
  const body = parseObject(call.body);
  allowKeys(body, READING_KEYS, quoted(call.route.api));
  checkFilter(body.index_filter);
  const isMetadataOnly = call.route.api === "indices.analyze" && body.field === undefined;
  return { checks: [], scope: { ...scopeOf(call), isMetadataOnly, further: perShard(call, "[s]") } };
}

export function createIndex(call: Call): Operation {
  const index = plainName(call.parts.index);
  return {
    checks: [metadataOnly(onIndices(CREATE, [index])), ...checksOfNewIndex(call, INDEX_KEYS, index)],
    parts: () => ({ index }),
  };
}

export function rollover(call: Call): Operation {
  const index = plainName(call.parts.index);
  const next = call.parts.new_index === undefined ? undefined : plainName(call.parts.new_index);
  const further = [
    metadataOnly(onIndices("indices:monitor/stats", [index])),
    ...(next === undefined ? [] : [metadataOnly(onIndices(CREATE, [next]))]),
    ...checksOfNewIndex(call, ROLLOVER_KEYS, next ?? index),
  ];
  return {
    checks: [metadataOnly(onIndices(call.route.action, [index])), ...further.map(conditional)],
    parts: () => ({ index, new_index: next }),
  };
}

function checksOfNewIndex(call: Call, keys: ReadonlySet<string>, index: string): Check[] {
  const body = parseObject(call.body);
  allowKeys(body, keys, "the definition of an index");
  checkDefinition(body, call);
  const aliases = aliasesIn(body).map(checkName);
  if (aliases.length === 0) return [];
  const onAliases = metadataOnly(onIndices(ALIASES, aliases));
  return isElasticsearch(call) ? [onAliases] : [metadataOnly(onIndices(ALIASES, [index])), conditional(onAliases)];
}

function withoutBody(call: Call, more: Partial<Scope>): Operation {
  demandNoBody(call);
  return { checks: call.route.also.map(onCluster), scope: { ...scopeOf(call), ...more } };
}

/** Outside Elasticsearch, the work on each shard is an action of its own, and its refusal fails only that shard. */
function perShard(call: Call, suffix: string): Scope["further"] {
  if (isElasticsearch(call)) return undefined;
  return (names) => [conditional(metadataOnly(onIndices(call.route.action + suffix, names)))];
}
