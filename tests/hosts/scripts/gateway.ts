// A Worker with a gateway of the mode that a header names.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { createGateway } from "rolecast/gateway";

const ROLES = "reader: {indices: [{names: [logs-*], privileges: [read]}]}";

export default {
  fetch(request: Request): Promise<Response> {
    const handle = createGateway({
      mode: request.headers.get("x-mode") === "precheck" ? "precheck" : "guard",
      policy: loadPolicy(compile({ "roles.yml": ROLES }).bytecode),
      upstream: "http://cluster.test",
      authenticate: () => ({ username: "ann", roles: ["reader"] }),
      secret: "s".repeat(32),
      maxBodyBytes: 1000,
      timeoutMs: 2000,
    });
    return handle(request);
  },
};
