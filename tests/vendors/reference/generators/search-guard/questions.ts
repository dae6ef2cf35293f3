// Catalogs and questions.

import type { Question, User } from "rolecast";
import type { Random } from "../random.js";
import type { Vendor } from "./vendors.js";
import { ALIASES, CLUSTER_ACTIONS, DATA_STREAM, FIELDS, INDEX_ACTIONS, INDICES, TENANTS, TYPES } from "./words.js";

export function catalog(random: Random): object {
  const indices = random.some(INDICES, 4, 14);
  return {
    indices: indices.map((name) => ({ name })),
    aliases: random.some(ALIASES, 0, 4).map((name) => ({ name, indices: random.some(indices, 1, 3) })),
    data_streams: random.chance(0.5) ? [DATA_STREAM] : [],
  };
}

export function question(random: Random, vendor: Vendor, user: User, hasCatalog: boolean): Question {
  const tenants = [...TENANTS, vendor.globalTenant, "__user__", user.username ?? "nobody"];
  return random.weighted<Question>(
    [1, () => ({})],
    [3, () => ({ action: random.pick(CLUSTER_ACTIONS) })],
    // On all indices. OpenSearch fails in a cluster that has none.
    [hasCatalog || !vendor.isOpenSearch ? 1 : 0, () => ({ action: random.pick(INDEX_ACTIONS) })],
    [3, () => ({ tenant: random.pick(tenants) })],
    [14, () => indexQuestion(random, vendor)],
  );
}

function indexQuestion(random: Random, vendor: Vendor): Question {
  const names = [...INDICES, ...ALIASES, DATA_STREAM.name, DATA_STREAM.backing_indices[0], vendor.securityIndex];
  const asked: Question = {
    action: random.weighted(
      [3, () => "indices:data/read/search"],
      [6, () => random.pick(INDEX_ACTIONS)],
      [0.3, () => random.pick(CLUSTER_ACTIONS)],
    ),
    indices: random.some(names, 1, random.chance(0.6) ? 1 : 3),
  };
  if (random.chance(0.6)) asked.fields = random.some(FIELDS, 2, 8);
  if (vendor.version === 1 && random.chance(0.4)) asked.types = random.some(TYPES, 1, random.chance(0.8) ? 1 : 2);
  return asked;
}
