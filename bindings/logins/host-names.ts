// Finds the host name that `hosts_resolver_mode: ip-hostname-lookup` matches. Whoever owns an address can give it any
// name, so a name counts only if it leads back to the address.

import { textOf } from "../policy.js";
import type { Policy, User } from "../types.js";
import { printedAddress } from "../users/address.js";

export interface HostResolver {
  /** The names of an address. */
  reverse(ip: string): Promise<readonly string[]>;
  /** The addresses of a name, IPv4 and IPv6. */
  forward(hostname: string): Promise<readonly string[]>;
}

export interface HostLookupOptions {
  /** For both steps together; 2,000 unless given. */
  timeoutMs?: number;
  /** How many addresses are remembered; 10,000 unless given. */
  cacheSize?: number;
  /** How long an answer is remembered, a failure too; 30,000 unless given. */
  cacheMs?: number;
}

/** Each name costs a query, and the address's owner chooses how many there are. */
const MAX_NAMES_TRIED = 4;

/**
 * Makes a function that sets a user's `hostname` from their `ip`, if the policy asks for a lookup. A lookup that fails
 * or takes too long leaves the user with no name. One function, and its cache, can serve any number of policies.
 * @example const withHostname = createHostLookup(resolver); policy.subject(await withHostname(policy, user))
 */
export function createHostLookup(
  resolver: HostResolver,
  { timeoutMs = 2000, cacheSize = 10_000, cacheMs = 30_000 }: HostLookupOptions = {},
): (policy: Policy, user: User) => Promise<User> {
  // Only settled answers: a Worker may not wait for what another request has started.
  const cache = new Map<string, { hostname?: string; expires: number }>();

  async function nameOf(ip: string): Promise<string | undefined> {
    const known = cache.get(ip);
    if (known && Date.now() < known.expires) return known.hostname;
    const hostname = await within(timeoutMs, confirmedName(resolver, ip));
    cache.delete(ip);
    cache.set(ip, { hostname, expires: Date.now() + cacheMs });
    if (cache.size > cacheSize) {
      const [oldest] = cache.keys();
      cache.delete(oldest);
    }
    return hostname;
  }

  return async (policy, user) =>
    textOf(policy).login.looksUpHosts && user.ip ? { ...user, hostname: await nameOf(user.ip) } : user;
}

async function confirmedName(resolver: HostResolver, ip: string): Promise<string | undefined> {
  const address = printedAddress(ip);
  if (address === undefined) return undefined;
  for (const name of (await resolver.reverse(address)).slice(0, MAX_NAMES_TRIED)) {
    const addresses = await resolver.forward(name).catch(() => []);
    if (addresses.some((each) => printedAddress(each) === address)) return name.replace(/\.$/, "");
  }
}

/** Undefined if the work fails or is late. */
function within<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    work.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}
