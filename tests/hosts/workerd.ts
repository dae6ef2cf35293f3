// Runs a Worker in real workerd, on loopback, with no Node compatibility flag.

import { Miniflare, Response } from "miniflare";
import { bundle } from "./bundle.js";

/** `options` are Miniflare's. The Worker's own `fetch` reaches only `options.outboundService`. */
export async function startWorker(entry: string, options = {}): Promise<Miniflare> {
  const files = await bundle(entry, "workerd");
  const modules = [...files]
    .map(([path, contents]) => ({ type: path.endsWith(".wasm") ? "CompiledWasm" : "ESModule", path, contents }))
    .sort((a, b) => Number(b.path === "main.js") - Number(a.path === "main.js"));
  const worker = new Miniflare({
    modules,
    // An old date, under which even a module's top level may not compile WebAssembly.
    compatibilityDate: "2025-01-01",
    host: "127.0.0.1",
    port: 0,
    cf: false,
    telemetry: { enabled: false },
    outboundService: () => new Response("this test has no upstream", { status: 502 }),
    ...options,
  });
  await worker.ready;
  return worker;
}
