// The handlers that are timed, in Node and in workerd. Their upstream is a function, so that no network is timed.

import { loadPolicy, type User } from "rolecast";
import { createGateway } from "rolecast/gateway";

export interface Sample {
  readonly user: User;
  readonly method: string;
  readonly path: string;
  readonly body?: string;
}

export interface Setup {
  readonly bytecode: number[];
  readonly catalog: unknown;
  readonly samples: Record<string, Sample[]>;
}

type Handler = (request: Request) => Promise<Response>;

const upstream = async (): Promise<Response> => new Response("{}");

let samples: Setup["samples"];
let handlers: Record<string, Handler>;
let user: User;

export function setUp(setup: Setup): void {
  const policy = loadPolicy(Uint8Array.from(setup.bytecode));
  policy.setCatalog(setup.catalog);
  const options = { policy, upstream: "http://cluster.test", fetch: upstream, authenticate: () => user };
  samples = setup.samples;
  handlers = {
    bare: (request) => request.arrayBuffer().then(upstream),
    precheck: createGateway({ ...options, mode: "precheck" }),
    guard: createGateway({ ...options, mode: "guard" }),
  };
}

/** Gives the number of requests that the upstream answered. */
export async function run(handler: string, kind: string, count: number): Promise<number> {
  const [handle, list] = [handlers[handler], samples[kind]];
  let answered = 0;
  for (let i = 0; i < count; i++) {
    const { method, path, body, ...sample } = list[i % list.length];
    user = sample.user;
    const headers = { "content-type": "application/json" };
    const response = await handle(new Request(`http://gateway.test${path}`, { method, body, headers }));
    if ((await response.text()) === "{}") answered++;
  }
  return answered;
}
