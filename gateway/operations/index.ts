// Turns a call into an operation, by the reader that its route names.

import type { Call } from "../request/call.js";
import type { ReaderName } from "../routes/reader-names.js";
import * as aliases from "./aliases.js";
import { bulk } from "./bulk/bulk.js";
import * as byQuery from "./by-query.js";
import * as cluster from "./cluster.js";
import * as cursors from "./cursors.js";
import * as documents from "./documents.js";
import * as indices from "./indices.js";
import * as multiRead from "./multi-read.js";
import type { Operation } from "./operation.js";
import { definePipeline } from "./pipelines.js";
import { queryIndices, search } from "./search.js";

const READERS = {
  ...documents,
  ...multiRead,
  ...byQuery,
  ...cursors,
  ...indices,
  ...cluster,
  ...aliases,
  bulk,
  definePipeline,
  search,
  queryIndices,
} satisfies Record<ReaderName, (call: Call) => Operation>;

export function readOperation(call: Call): Operation {
  return READERS[call.route.reader](call);
}
