// Builds nodes from js-yaml's events, which know their offsets. An alias shares its anchor's node, so a file takes
// little memory however it is written; what aliases would cost a reader is counted against a budget.

import { type AliasEvent, EVENT_ID, type Event, getScalarValue, SCALAR_STYLE, type ScalarEvent } from "js-yaml";
import type { Place } from "../diagnostics.js";
import type { MapEntry, MapNode, Node, ScalarNode } from "./document.js";
import { MAX_ALIASED_TEXT, MAX_ALIASED_VALUES, MAX_NESTING } from "./limits.js";
import { isAbsent } from "./read.js";
import type { Report } from "./report.js";
import { isUnreadableNumber, olderScalar, plainScalar } from "./scalars.js";
import { type Source, SourceError, tooDeep, withoutRepeats, type YamlFeature } from "./source.js";
import { QUOTE_IT, yamlEvents } from "./yaml-events.js";

const KNOWN_TAG = /^!(?:!(?:str|int|float|bool|null|seq|map))?$/;

/** The root of each document of the text. Throws a `SourceError`. */
export function parseYaml(source: Source, report: Report): Node[] {
  return new YamlReader(source, report).documents();
}

class YamlReader {
  readonly #source: Source;
  readonly #report: Report;
  readonly #events: readonly Event[];
  readonly #anchors = new Map<string, Node>();
  #next = 0;
  /** An empty value has no offset, and takes the place of what came before it. */
  #lastPlace: Place;

  constructor(source: Source, report: Report) {
    this.#source = source;
    this.#report = report;
    this.#events = yamlEvents(source);
    this.#lastPlace = source.placeAt(0);
  }

  documents(): Node[] {
    const roots: Node[] = [];
    while (this.#next < this.#events.length) {
      this.#next++; // the document's own event
      this.#anchors.clear();
      while (!this.#closes()) roots.push(this.#node(1));
    }
    const later = roots.slice(1).find((root) => !isAbsent(root));
    if (later !== undefined) this.#record("later-document", later.place);
    return roots;
  }

  #record(kind: YamlFeature["kind"], place: Place): void {
    const { yamlFeatures } = this.#source;
    if (!yamlFeatures.has(kind)) yamlFeatures.set(kind, { kind, place });
  }

  #closes(): boolean {
    if (this.#events[this.#next].type !== EVENT_ID.POP) return false;
    this.#next++;
    return true;
  }

  #node(depth: number): Node {
    const event = this.#events[this.#next++];
    if (event.type === EVENT_ID.ALIAS) return this.#alias(event, depth);
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) throw new Error("js-yaml gave no value");

    const tag = event.tagStart < 0 ? undefined : this.#source.text.slice(event.tagStart, event.tagEnd);
    if (tag !== undefined && !KNOWN_TAG.test(tag)) {
      const message = "a value that starts with `!` is read as a YAML tag";
      throw new SourceError(this.#placeAt(event.tagStart), "bad-yaml", message, QUOTE_IT);
    }
    let node: Node;
    if (event.type === EVENT_ID.SCALAR) node = this.#scalar(event, tag);
    else if (depth > MAX_NESTING) throw tooDeep(this.#placeAt(event.start));
    else if (event.type === EVENT_ID.MAPPING) node = this.#map(this.#placeAt(event.start), depth);
    else node = this.#list(this.#placeAt(event.start), depth);
    if (event.anchorStart >= 0) this.#anchors.set(this.#source.text.slice(event.anchorStart, event.anchorEnd), node);
    return node;
  }

  #scalar(event: ScalarEvent, tag: string | undefined): ScalarNode {
    const text = getScalarValue(this.#source.text, event);
    const isQuoted = event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED;
    const place = this.#placeAt(isQuoted ? event.valueStart - 1 : event.valueStart);
    const isString = tag === undefined ? event.style !== SCALAR_STYLE.PLAIN : tag === "!!str" || tag === "!";
    if (isString) return { kind: "scalar", value: text, text, place };
    if (isUnreadableNumber(text)) {
      this.#report.error(place, "bad-yaml", "the server takes this for a number that it cannot read", QUOTE_IT);
    }
    const node: ScalarNode = { kind: "scalar", value: plainScalar(text), text, place };
    const olderValue = olderScalar(text);
    return olderValue === undefined ? node : { ...node, olderValue };
  }

  #list(place: Place, depth: number): Node {
    const items: Node[] = [];
    while (!this.#closes()) items.push(this.#node(depth + 1));
    return { kind: "list", items, place };
  }

  #map(place: Place, depth: number): MapNode {
    const own: MapEntry[] = [];
    const merged: MapNode[] = [];
    while (!this.#closes()) {
      const keyEvent = this.#events[this.#next];
      const key = this.#node(depth + 1);
      if (key.kind !== "scalar") {
        const help = "if this is a template such as `{{name}}`, fill it in first or put it in quotes";
        throw new SourceError(key.place, "bad-yaml", `expected a key, but found a ${key.kind}`, help);
      }
      const value = this.#node(depth + 1);
      const isMerge = key.text === "<<" && keyEvent.type === EVENT_ID.SCALAR && keyEvent.style === SCALAR_STYLE.PLAIN;
      if (isMerge) {
        this.#record("merge-key", key.place);
        for (const map of value.kind === "list" ? value.items : [value]) merged.push(mapToMerge(map, key.place));
      } else {
        own.push({ key: key.text, place: key.place, value });
      }
    }
    const entries = withoutRepeats(own, this.#report);
    return { kind: "map", entries: merged.length === 0 ? entries : withMerged(entries, merged), place };
  }

  #alias(event: AliasEvent, depth: number): Node {
    const place = this.#placeAt(event.anchorStart - 1);
    const node = this.#anchors.get(this.#source.text.slice(event.anchorStart, event.anchorEnd));
    if (node === undefined) {
      const message = "a value that starts with `*` is read as a YAML alias, and no anchor above it has that name";
      throw new SourceError(place, "bad-yaml", message, QUOTE_IT);
    }
    this.#charge(node, depth, place);
    this.#record(node.kind, place);
    return node;
  }

  /** Walks an aliased node as its readers will. The budget bounds this walk too. */
  #charge(node: Node, depth: number, place: Place): void {
    const { aliased } = this.#source;
    if (++aliased.values > MAX_ALIASED_VALUES || aliased.characters > MAX_ALIASED_TEXT) {
      const limit = `${MAX_ALIASED_VALUES} values or ${MAX_ALIASED_TEXT / 2 ** 20} MiB`;
      throw new SourceError(place, "limit-aliases", `the aliases of this file expand past the limit of ${limit}`);
    }
    if (node.kind === "scalar") aliased.characters += node.text.length;
    else if (depth > MAX_NESTING) throw tooDeep(place);
    else if (node.kind === "list") for (const item of node.items) this.#charge(item, depth + 1, place);
    else {
      for (const { key, value } of node.entries) {
        aliased.characters += key.length;
        this.#charge(value, depth + 1, place);
      }
    }
  }

  #placeAt(offset: number): Place {
    if (offset >= 0) this.#lastPlace = this.#source.placeAt(offset);
    return this.#lastPlace;
  }
}

function mapToMerge(node: Node, place: Place): MapNode {
  if (node.kind === "map") return node;
  throw new SourceError(place, "bad-yaml", "the merge key `<<` takes a map or a list of maps");
}

/** A map's own keys win over merged ones, and earlier merges over later ones. */
function withMerged(own: readonly MapEntry[], merged: readonly MapNode[]): MapEntry[] {
  const byKey = new Map(own.map((entry) => [entry.key, entry]));
  for (const entry of merged.flatMap((map) => map.entries)) if (!byKey.has(entry.key)) byKey.set(entry.key, entry);
  return [...byKey.values()];
}
