// Reads the times of log lines. `Date.parse` does not take Elasticsearch's form, and reads a time without a zone as
// local time.

const TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:[.,](\d+))? ?(?:Z|([+-]\d\d):?(\d\d)?)?$/;

/** Milliseconds since 1970, or NaN. A time without a zone is in UTC. */
export function parseTime(value: unknown): number {
  if (typeof value === "number") return new Date(value).getTime();
  const match = typeof value === "string" ? TIME.exec(value) : null;
  if (!match) return Number.NaN;
  const [, date, clock, fraction = "", zoneHours = "+00", zoneMinutes = "00"] = match;
  return Date.parse(`${date}T${clock}.${fraction.padEnd(3, "0").slice(0, 3)}${zoneHours}:${zoneMinutes}`);
}

export function formatTime(time: number): string | null {
  return Number.isFinite(time) ? new Date(time).toISOString() : null;
}
