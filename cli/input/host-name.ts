// Finds the name of `--ip` as the servers do: through the system's resolver, which knows the hosts file too.

import { lookup, lookupService } from "node:dns/promises";
import { createHostLookup, type Policy, type User } from "../../bindings/index.js";
import { textOf } from "../../bindings/internal.js";
import { withProgress } from "../output/progress.js";
import { printNote } from "../output/terminal.js";

export const lookUpHost = createHostLookup({
  reverse: async (ip) => [(await lookupService(ip, 0)).hostname],
  forward: async (name) => (await lookup(name, { all: true })).map(({ address }) => address),
});

/** The user with `hostname`, where the policy's mode asks for a lookup and none was given. */
export async function withHostName(policy: Policy, user: User): Promise<User> {
  if (user.ip === undefined || user.hostname !== undefined || !textOf(policy).login.looksUpHosts) return user;
  const found = await withProgress(`looking up ${user.ip}`, () => lookUpHost(policy, user));
  if (found.hostname === undefined) printNote(`no confirmed host name was found for ${user.ip}`);
  else printNote(`${user.ip} has the host name ${found.hostname}`);
  return found;
}
