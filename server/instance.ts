// Runs the server until it is told to stop: the policy, its reloading, the admin port, and whatever serves the clients.

import { GatewayPort } from "./gateway-port.js";
import { Listener } from "./http/listen.js";
import { adminListener } from "./operations/admin.js";
import { PolicyMetrics, RequestMetrics } from "./operations/metrics.js";
import { messageOf, type PolicySource, type ServerSettings } from "./settings.js";
import { LivePolicy } from "./state/live-policy.js";

/** What serves the clients: this process, or its workers. */
export interface Front {
  /** Gives the URL. */
  listen(): Promise<string>;
  replacePolicy?(bytecode: Uint8Array): void;
  isReady?(): boolean;
  metrics(): Promise<string>;
  stop(): Promise<void>;
}

export type OnReady = (url: string, adminUrl: string | undefined) => void;

/** Resolves after a clean stop. */
export async function runInstance(
  settings: ServerSettings,
  source: PolicySource,
  onReady: OnReady,
  workers?: Front,
): Promise<void> {
  const policy = new LivePolicy(source.bytecode, settings);
  const front = workers ?? ownFront(settings, policy);
  const stopSignal = waitForStopSignal();
  const metrics = new PolicyMetrics(policy);
  let isStopping = false;
  const admin = new Listener(
    adminListener({
      isReady: () => !isStopping && policy.isReady && (front.isReady?.() ?? true),
      metrics: async () => `${await metrics.registry.metrics()}\n${await front.metrics()}`,
      policy: () => policy.current(),
      parseRequest: settings.parseRequest,
    }),
  );
  const stopWatching = source.watch((bytecode) => metrics.countReload(reload(bytecode, policy, front, settings)));

  try {
    await policy.start();
    const url = await front.listen();
    onReady(url, settings.admin && (await admin.listen(settings.admin)));
    await stopSignal;
  } finally {
    isStopping = true;
    stopWatching();
    await front.stop();
    policy.stop();
    await admin.stop();
  }
}

export function waitForStopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => resolve());
  });
}

function ownFront(settings: ServerSettings, policy: LivePolicy): Front {
  const metrics = settings.admin && new RequestMetrics();
  const port = new GatewayPort(settings, policy, metrics);
  return {
    listen: () => port.listen(),
    metrics: async () => metrics?.registry.metrics() ?? "",
    stop: () => port.stop(),
  };
}

function reload(bytecode: Uint8Array | undefined, policy: LivePolicy, front: Front, { log }: ServerSettings): boolean {
  try {
    if (bytecode === undefined) throw new Error("it does not compile");
    policy.replace(bytecode);
    front.replacePolicy?.(bytecode);
    log("note", "reloaded the policy");
    return true;
  } catch (error) {
    log("error", `the policy has changed, but the last good version stays in use: ${messageOf(error)}`);
    return false;
  }
}
