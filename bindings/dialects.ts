import type { Dialect } from "./types.js";

export const DIALECTS: readonly Dialect[] = ["elasticsearch", "search-guard-6", "search-guard-7", "opensearch"];
