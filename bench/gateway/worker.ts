// A Worker's clock stands still while it computes, so many requests are run in one call and timed from outside.

import { run, setUp } from "./handlers.js";

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method === "POST") {
      setUp(await request.json());
      return new Response();
    }
    const [, handler, kind, count] = new URL(request.url).pathname.split("/").map(decodeURIComponent);
    return Response.json(await run(handler, kind, Number(count)));
  },
};
