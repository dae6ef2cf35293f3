// A text being parsed: turns its offsets into places, and carries the error that stops a parser.

import type { Place } from "../diagnostics.js";
import type { CompileErrorCode } from "../error-codes.js";
import type { MapEntry } from "./document.js";
import { MAX_NESTING } from "./limits.js";
import type { Report } from "./report.js";

/** An error after which the rest of a text cannot be read. Its message never quotes the text, which may hold secrets. */
export class SourceError extends Error {
  constructor(
    readonly place: Place,
    readonly code: CompileErrorCode,
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

/** A part of YAML that the servers' own reader lacks. An alias has the kind of the value that it stands for. */
export interface YamlFeature {
  readonly kind: "scalar" | "list" | "map" | "merge-key" | "later-document";
  readonly place: Place;
}

export class Source {
  /** The first use of each kind, recorded while the text is parsed. */
  readonly yamlFeatures = new Map<YamlFeature["kind"], YamlFeature>();
  readonly #lineStarts: number[] = [0];
  /** The index of the line last asked for. Parsers go forward, so the next one is near. */
  #line = 0;

  /**
   * `locate` gives the place of a line and column of this text, which may be part of a larger file.
   * `aliased` counts what YAML aliases have stood for so far; the parts of one file share it.
   */
  constructor(
    readonly text: string,
    readonly locate: (line: number, column: number) => Place,
    readonly aliased = { values: 0, characters: 0 },
  ) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.#lineStarts.push(at + 1);
  }

  static ofFile(file: string, text: string): Source {
    return new Source(text, (line, column) => ({ file, line, column }));
  }

  /** Text that is held in a string, where escapes hide the true columns: all of it has the string's place. */
  static within(place: Place, text: string): Source {
    return new Source(text, () => place);
  }

  offsetAt(line: number, column: number): number {
    return this.#lineStarts[line - 1] + column - 1;
  }

  placeAt(offset: number): Place {
    const starts = this.#lineStarts;
    while (this.#line > 0 && starts[this.#line] > offset) this.#line--;
    while (this.#line + 1 < starts.length && starts[this.#line + 1] <= offset) this.#line++;
    return this.locate(this.#line + 1, offset - starts[this.#line] + 1);
  }
}

/** Runs a parser. If an error stops it, that is reported and the result is undefined. */
export function attempt<T>(report: Report, parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    report.error(error.place, error.code, error.message, error.help);
    return undefined;
  }
}

export function tooDeep(place: Place): SourceError {
  return new SourceError(place, "limit-nesting", `lists and maps are nested more than ${MAX_NESTING} deep`);
}

/** Reports each key that a map has twice, and keeps its last value. */
export function withoutRepeats(entries: MapEntry[], report: Report): MapEntry[] {
  if (entries.length < 2) return entries;
  const byKey = new Map<string, MapEntry>();
  for (const entry of entries) {
    const earlier = byKey.get(entry.key);
    if (earlier !== undefined) {
      const help = `it is also on line ${earlier.place.line}; merge the two, or remove one`;
      report.error(entry.place, "repeated-key", `the key \`${entry.key}\` is repeated`, help);
    }
    byKey.set(entry.key, entry);
  }
  return byKey.size === entries.length ? entries : [...byKey.values()];
}
