// Puts the tables that a benchmark printed into docs/performance.md. There, each table follows a comment that names its
// benchmark, such as `<!-- from the benchmark stream -->`.

const TABLE = String.raw`(?:^\|.*\n)+`;

/** Throws unless the page has a place for exactly the tables in `output`. */
export function withTables(page: string, benchmark: string, output: string): string {
  const tables = output.match(new RegExp(TABLE, "gm")) ?? [];
  const place = new RegExp(`(<!-- from the benchmark ${benchmark} -->\n)(?:\n${TABLE})?`, "gm");
  const placeCount = page.match(place)?.length ?? 0;
  if (placeCount !== tables.length) {
    throw new Error(`${benchmark} printed ${tables.length} tables, but the page has places for ${placeCount}`);
  }
  let next = 0;
  return page.replace(place, (_, comment) => `${comment}\n${tables[next++]}`);
}
