// What an adapter is. It unwraps one format into the documents that the dialects read, with positions that point into
// the original file. What it gives is offered to the adapters again, so one format may be written in terms of another.

import type { Place } from "../diagnostics.js";
import type { Document, Node } from "../sources/document.js";
import type { PlaceholderFiller } from "../sources/placeholders.js";
import type { Content, Origin } from "../sources/policy-files.js";
import type { Report } from "../sources/report.js";
import type { Source } from "../sources/source.js";

/** Its methods report errors, or throw a `SourceError`. */
export interface Adapter {
  /** The name of the format, as `rolecast inspect --files` shows it. */
  readonly name: string;
  /** Text that a file of this format has if it holds policy. A search opens the files that have it. */
  readonly sign?: RegExp;

  /** For a format that is not YAML or JSON: whether a file is in it. */
  acceptsFile?(name: string, text: string): boolean;
  readFile?(source: Source, context: Context): Unwrapped[];

  /** For a format in YAML or JSON. Undefined if the document is not in this format. */
  unwrap?(document: Document, context: Context): Unwrapped[] | undefined;
  /** For a request, by its path. Undefined if the path is not this adapter's. */
  unwrapRequest?(path: string, body: Node, context: Context): Unwrapped[] | undefined;
}

export type Unwrapped = Document | HeldFile | UnreadPart;

/** A file inside another, such as a key of a Secret. */
export interface HeldFile extends Pick<Document, "name" | "owner" | "cluster"> {
  /** Tells it from the other parts of the outer file. */
  readonly part: string;
  /** The positions of its key and its content in the outer file. */
  readonly keyPlace: Place;
  readonly place: Place;
  /** Throws a `SourceError`. */
  content(): Content;
}

/** Something that bears on security and that rolecast does not read. A comparison checks that it has not changed. */
export interface UnreadPart {
  readonly part: string;
  readonly reason: string;
  readonly text: string;
}

export interface Context {
  readonly report: Report;
  readonly placeholders: PlaceholderFiller;
  readonly planSide: Origin["planSide"];
  /** The documents of all files, before any is unwrapped. It is empty while files are still being read. */
  readonly allDocuments: readonly Document[];
  /** A file that this one refers to by a relative path. It is then not read by itself. */
  openReferred(path: string): Source | undefined;
  /** Keeps a value out of all messages. */
  hideSecret(value: string): void;
}

/** The document for a request to a security API. */
export function request(requestPath: string, root: Node): Document {
  // A file's name would mean something to the dialects, and the path says it all.
  return { name: "request", requestPath, root };
}

export const OPENSEARCH_API = "_plugins/_security/api";
