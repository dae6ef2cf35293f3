// Loaded ahead of the command in every test, in place of the system's resolver: no test asks a real name server.

import dns from "node:dns/promises";
import { syncBuiltinESMExports } from "node:module";

const NAMES = { "192.0.2.1": "desk.office.example", "192.0.2.2": "forged.office.example" };
const ADDRESSES = { "desk.office.example": "192.0.2.1", "forged.office.example": "192.0.2.200" };
const NEVER_ANSWERED = "192.0.2.3";

function found(value) {
  if (value === undefined) throw Object.assign(new Error("not found"), { code: "ENOTFOUND" });
  return value;
}

dns.lookupService = async (ip) => (ip === NEVER_ANSWERED ? new Promise(() => {}) : { hostname: found(NAMES[ip]) });
dns.lookup = async (name) => [{ address: found(ADDRESSES[name]), family: 4 }];
syncBuiltinESMExports();
