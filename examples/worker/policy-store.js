// Keeps the newest sound policy from KV. Each isolate has its own copy, and looks for a new one now and then.

import { loadPolicy } from "rolecast";

export class PolicyStore {
  #kv;
  #refreshMs;
  #policy;
  #checkedAt = 0;

  constructor(kv, refreshSeconds) {
    this.#kv = kv;
    this.#refreshMs = refreshSeconds * 1000;
  }

  /** Throws until a sound policy has been read, for which the gateway answers 503. */
  async current() {
    if (this.#policy === undefined || Date.now() - this.#checkedAt >= this.#refreshMs) {
      // Set first, so that other requests go on with the policy they have while this one waits for KV.
      this.#checkedAt = Date.now();
      await this.#refresh().catch((error) => console.error(`the policy in KV was not taken up: ${error.message}`));
    }
    if (this.#policy === undefined) throw new Error("there is no policy yet");
    return this.#policy;
  }

  async #refresh() {
    const [bytecode, catalog] = await Promise.all([
      this.#kv.get("policy", "arrayBuffer"),
      this.#kv.get("catalog", "json"),
    ]);
    if (bytecode === null) throw new Error("there is no key `policy`");
    const policy = loadPolicy(bytecode);
    policy.setCatalog(catalog);
    this.#policy = policy;
  }
}
