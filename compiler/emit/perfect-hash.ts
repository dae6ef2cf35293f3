// Builds a perfect hash table by "hash and displace". The keys are hashed into small buckets. From the fullest down,
// each bucket gets a displacement that sends all its keys to free slots. The evaluator's `lookUp` repeats those steps.

import { MIX_HIGH, MIX_LOW } from "../../assembly/layout.js";
import { tooLarge } from "./writer.js";

const KEYS_PER_BUCKET = 3;
const SLOTS_PER_KEY = 1.125;
const MAX_DISPLACEMENTS = 1 << 16;
const MAX_SEEDS = 32;

export interface PerfectHash {
  readonly seed: number;
  readonly displacements: Uint32Array;
  /** By slot: the position of its key, or -1. */
  readonly keyBySlot: Int32Array;
  /** By key: the half of its hash that its slot keeps. */
  readonly lowHashes: readonly number[];
}

export function buildPerfectHash(keys: readonly Uint8Array[]): PerfectHash {
  for (let attempt = 1; attempt <= MAX_SEEDS; attempt++) {
    const built = trySeed(keys, Math.imul(attempt, MIX_LOW) >>> 0);
    if (built) return built;
  }
  throw tooLarge(`no hash table was found for ${keys.length} names within ${MAX_SEEDS} seeds`);
}

function trySeed(keys: readonly Uint8Array[], seed: number): PerfectHash | undefined {
  const displacements = new Uint32Array(Math.ceil(keys.length / KEYS_PER_BUCKET));
  const keyBySlot = new Int32Array(Math.ceil(keys.length * SLOTS_PER_KEY)).fill(-1);
  const buckets = Array.from(displacements, (_, position) => ({ position, keys: [] as number[] }));
  const lowHashes = keys.map((key, position) => {
    const { high, low } = hashKey(key, seed);
    buckets[scale(high, buckets.length)].keys.push(position);
    return low;
  });

  /** Puts all the keys in free slots, or none. */
  function place(bucket: readonly number[], displacement: number, placed = 0): boolean {
    if (placed === bucket.length) return true;
    const slot = scale(Math.imul(lowHashes[bucket[placed]] ^ displacement, MIX_HIGH) >>> 0, keyBySlot.length);
    if (keyBySlot[slot] !== -1) return false;
    keyBySlot[slot] = bucket[placed];
    if (place(bucket, displacement, placed + 1)) return true;
    keyBySlot[slot] = -1;
    return false;
  }

  for (const bucket of buckets.sort((a, b) => b.keys.length - a.keys.length)) {
    let tries = 0;
    while (!place(bucket.keys, Math.imul(tries, MIX_LOW))) if (++tries > MAX_DISPLACEMENTS) return undefined;
    displacements[bucket.position] = Math.imul(tries, MIX_LOW);
  }
  return { seed, displacements, keyBySlot, lowHashes };
}

/** The upper half of a product of two unsigned words. No step exceeds a double's 53 bits. */
function scale(hashed: number, count: number): number {
  return Math.floor(((hashed >>> 16) * count + Math.floor(((hashed & 0xffff) * count) / 0x10000)) / 0x10000);
}

/** The evaluator's 64-bit `hash`, in halves. */
export function hashKey(key: Uint8Array, seed: number): { high: number; low: number } {
  let high = 0;
  let low = seed + key.length;
  for (let at = 0; at <= key.length; at += 8) {
    const mixedLow = (low ^ wordAt(key, at)) >>> 0;
    const mixedHigh = high ^ wordAt(key, at + 4);
    high = (scale(mixedLow, MIX_LOW) + Math.imul(mixedLow, MIX_HIGH) + Math.imul(mixedHigh, MIX_LOW)) >>> 0;
    low = (Math.imul(mixedLow, MIX_LOW) ^ high) >>> 0;
  }
  return { high, low };
}

/** A little-endian word, with zeros for whatever lies outside the bytes. */
export function wordAt(bytes: Uint8Array, start: number): number {
  let word = 0;
  const end = Math.min(start + 4, bytes.length);
  for (let at = Math.max(start, 0); at < end; at++) word |= bytes[at] << ((at - start) * 8);
  return word;
}
