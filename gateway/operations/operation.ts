// What a request asks of the cluster, in the terms of a policy. Both modes check this, and neither reads the request again.

import type { Access, Json, JsonObject, Question } from "../../bindings/index.js";
import type { CatalogEntry, IndexOptions, Reach } from "../../bindings/internal.js";
import type { Refusal } from "../refusals/refusal.js";
import type { Bytes } from "../request/body.js";
import type { Parts } from "../request/path.js";
import type { Restrictions } from "../restrictions/restrict-search.js";

export type ActionQuestion = Question & { action: string };

/** One action that the cluster checks, on the cluster or on plain names. */
export interface Check {
  readonly question: ActionQuestion;
  /** The cluster checks it only for some data, or fails only a part of the request for it. */
  readonly isConditional?: boolean;
  /** It is checked only if its index does not exist yet. */
  readonly isForNewIndex?: boolean;
  /** It shows no document and no field, so restrictions do not bear on it. */
  readonly isMetadataOnly?: boolean;
  /** It returns one document, to which the guard can apply restrictions. */
  readonly returnsDocument?: boolean;
}

/** An action on an expression, which the guard replaces with the names that it stands for. */
export interface Scope extends Pick<Check, "isMetadataOnly" | "isConditional"> {
  readonly question: ActionQuestion & IndexOptions & { expression: string };
  /** What the cluster goes on to check on those names, and on the concrete indices that they stand for. */
  further?(names: readonly string[], concrete: readonly string[]): Check[];
  /** Present on a search, which a filter can keep to the documents that the user may see. */
  readonly search?: {
    /** A part of the search that a filter would not restrict. */
    readonly defeatsFilter?: string;
    /** The cluster writes the hits itself, so the guard cannot remove hidden fields from them. */
    readonly copiesDocuments?: boolean;
  };
  /** The response lists fields, and the guard can remove the hidden ones. */
  readonly listsFields?: boolean;
  /** The route lists names of these kinds, instead of running on the indices that they stand for. */
  readonly kinds?: readonly CatalogEntry["kind"][];
  /** The route cannot be kept to some names, so all must be granted. */
  readonly isWhole?: boolean;
}

/** A request, or one item of a batch. */
export interface Step {
  readonly checks: readonly Check[];
  readonly scope?: Scope;
  /** The body, or the item's share of it, to forward. */
  write?(grant: Grant): string;
}

/** An action that is allowed, and what it will be forwarded on. */
export interface Target {
  readonly action: string;
  readonly names: readonly string[];
  /** By concrete index, as the catalog has them. */
  readonly access: Readonly<Record<string, Access>>;
  /** What is sent in place of `names`, if they are too many. */
  readonly wildcards?: readonly string[];
  readonly reach?: Reach;
  readonly isMetadataOnly?: boolean;
}

/** What the guard has found. */
export interface Grant extends Restrictions {
  /** In place of the scope's expression. */
  readonly names: readonly string[];
  /** What is sent in place of `names`, if they are too many for a URL. */
  readonly wildcards?: readonly string[];
  /** The names came from wildcards, so one that has been deleted or closed must not fail the request. */
  readonly ignoresUnavailable?: boolean;
  /** Present if the names could have come to stand for an index that the user must not learn of. */
  isExpected?(index: string): boolean;
  /** The cluster's own ids for `Operation.uses`. */
  readonly ids?: readonly string[];
}

export interface Operation extends Step {
  /** In place of those of the request's path. Without this, `{index}` becomes the scope's names. */
  parts?(grant: Grant): Parts;
  /** Reading the items is most of the work, and only the guard needs them. */
  readBatch?(): Batch;
  /** The scroll or point-in-time ids that it names. `scope` is checked on the names that they were opened on. */
  readonly uses?: { readonly kind: CursorKind; readonly ids: readonly string[]; scope?(expression: string): Scope };
  /** The key of the response that holds such an id. */
  readonly issues?: { readonly kind: CursorKind; readonly key: string };
  /** Each alias must allow nothing that its index does not. */
  readonly newAliases?: readonly { readonly aliases: readonly string[]; readonly indices: readonly string[] }[];
  /** The user may see only the aliases that `action` is granted on. Asked by name, an index with none is not listed. */
  readonly listsAliases?: { readonly action: string; readonly isByName: boolean };
}

export type CursorKind = "scroll" | "point in time";

/** The cluster checks each item alone, and answers 200 with an error in the place of each that it refuses. */
export interface Batch {
  readonly items: readonly Item[];
  /** The list of the response that has an entry for each item. */
  readonly key: string;
  /** The response if no item were sent. */
  readonly empty: JsonObject;
  /** The body, from the shares of the items that are forwarded. `positions` are their places in `items`. */
  join(shares: readonly string[], positions: readonly number[]): string | Bytes;
  /** If all of these steps are granted, the body is forwarded as it came, and `items` need not be read. */
  readonly unchanged?: { readonly steps: readonly Step[]; readonly body: Bytes; readonly parts: Parts };
}

export interface Item extends Step {
  /** Why it fails whatever the policy says. */
  readonly refusal?: Refusal;
  write(grant: Grant): string;
  /** Its entry in the response, if it is refused. */
  failure(error: JsonObject, status: number): Json;
}
