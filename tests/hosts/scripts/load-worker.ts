// For bench/worker.ts: loads the bytecode that is posted, and answers with the milliseconds that it took.

import { loadPolicy } from "rolecast";

export default {
  async fetch(request) {
    const bytecode = await request.arrayBuffer();
    const start = performance.now();
    loadPolicy(bytecode);
    return Response.json(performance.now() - start);
  },
};
