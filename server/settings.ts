// What `rolecast serve` is to do. The command line builds this from its flags, its configuration file and the environment.

import type { Policy, User } from "../bindings/index.js";
import type { NodeOptions } from "./http/cluster-nodes.js";

export interface Address {
  readonly host: string;
  readonly port: number;
}

export type Log = (level: "note" | "warning" | "error", message: string) => void;

/** A setting that cannot work, found at the start. */
export class SettingsError extends Error {}

export interface JwtSettings {
  /** A URL or a file. */
  readonly jwks: string;
  readonly issuer: string;
  readonly audience: string;
  readonly usernameClaim?: string;
  readonly groupsClaim?: string;
}

export interface LoginSettings {
  readonly jwt?: JwtSettings;
  readonly htpasswd?: string;
  /** Callers may log in with a certificate that these authorities have signed. */
  readonly clientCa?: string;
  /** Adds the caller's host name, for a policy that maps users by it. */
  lookUpHost(policy: Policy, user: User): Promise<User>;
}

/** Asks the cluster about its indices. Each method throws an error whose message can be logged. */
export interface ClusterSource {
  catalog(): Promise<unknown>;
  mappings(): Promise<unknown>;
}

/** Where versions of the policy come from. */
export interface PolicySource {
  readonly bytecode: Uint8Array;
  /** Reports each later version, or undefined for one that does not compile. Returns a function that ends this. */
  watch(onChange: (bytecode: Uint8Array | undefined) => void): () => void;
}

export interface ServerSettings {
  readonly mode: "guard" | "precheck";
  readonly listen: Address;
  readonly admin?: Address;
  readonly tls?: { readonly cert: string; readonly key: string; readonly passphrase?: string };
  readonly logins: LoginSettings;
  readonly upstream: readonly string[];
  readonly connection: NodeOptions;
  readonly upstreamHeaders?: Record<string, string>;
  readonly cluster: ClusterSource;
  readonly refreshMs: number;
  /** They sign scroll and point-in-time ids. The file, if there is one, takes their place. */
  readonly secrets: readonly string[];
  readonly secretFile?: string;
  readonly pipelines: readonly string[];
  readonly maxBodyBytes: number;
  /** A file, or `-` for standard output. */
  readonly auditLog?: string;
  readonly log: Log;
  /** Parses the body of `POST /v1/decide`. Throws an error whose message is for the caller. */
  parseRequest(text: string): unknown;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
