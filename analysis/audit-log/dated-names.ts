// Recognizes index names that are one of a series, such as `logs-2026.12.20` or `logs-000042`.

/** A year or a counter after a separator, and whatever follows it. */
const SERIES = /^(.*?[^-_.\d].*?[-_.])(?:(?:19|20)\d\d(?:\d\d){0,3}(?:[-_.].*)?|\d+(?:[-_.]\d+)*)$/s;
/** Index names are at most this long, and the limit keeps the search above cheap. */
const MAX_NAME_LENGTH = 255;

/** The start that all names of the series share, such as `logs-`. Undefined for a name that is not in a series. */
export function seriesPrefix(name: string): string | undefined {
  return name.length > MAX_NAME_LENGTH ? undefined : SERIES.exec(name)?.[1];
}

/** Equal for lists that differ only in their dates. */
export function seriesKey(names: readonly string[]): string[] {
  return [...new Set(names.map(seriesOf))].sort();
}

/** For display only: several names of one series become `logs-*`. */
export function foldNames(names: Iterable<string>): string[] {
  const shown = new Map<string, string>();
  for (const name of new Set(names)) {
    const series = seriesOf(name);
    shown.set(series, shown.has(series) ? series : name);
  }
  return [...shown.values()].sort();
}

function seriesOf(name: string): string {
  const prefix = seriesPrefix(name);
  return prefix === undefined ? name : `${prefix}*`;
}
