// The module beside the page. `rolecast playground POLICY` serves the policy in it, and a static host serves null.

import type { ExtractedPolicy } from "../../analysis/internal.js";

declare const openedPolicy: (ExtractedPolicy & { readonly name: string; readonly catalog: unknown }) | null;
export default openedPolicy;
