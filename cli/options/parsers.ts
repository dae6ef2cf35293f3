// Parsers for flags' values.

import { InvalidArgumentError } from "commander";

/** For a flag that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** For a flag that may not. Letting the last one win would answer another question than the one asked. */
export function single(value: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError("The option may be given only once.");
  return value;
}
