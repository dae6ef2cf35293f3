// POST /NAME runs that check on the body.

import { checks } from "./checks.js";

export default {
  fetch: async (request) => Response.json(checks[new URL(request.url).pathname.slice(1)](await request.text())),
};
