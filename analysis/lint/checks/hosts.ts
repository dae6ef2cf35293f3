// Entries of `hosts` that the server will never match: it compares the address as text, and names only if told to.

import { intersection, isEmpty, repeat } from "../../../compiler/internal.js";
import { fieldTestsIn, syntaxOf } from "../../mapping-rules/parts.js";
import { writtenValue } from "../../words.js";
import type { Lint } from "../lint.js";

const CIDR = /^[\da-f.:]+\/\d+$/i;
/** Runs of dots and digits. */
const IPV4_TEXT = repeat({ kind: "set", ranges: [0x2e, 0x2e, 0x30, 0x39] }, 1, Infinity);

export const hosts: Lint = (_model, found) => ({
  mapping({ rule }) {
    const tests = fieldTestsIn(rule);
    const matchesNames = tests.some(({ field }) => field.source === "hostname");
    for (const value of tests.flatMap(({ field, values }) => (field.source === "ip" ? values : []))) {
      const { text, place } = writtenValue(value);
      if (CIDR.test(text)) {
        const message = `\`${text}\` matches no client: addresses are compared as text, not as ranges`;
        found(place, "address-range", message, "write a wildcard, such as `10.0.*`");
      } else if (!matchesNames && !text.includes(":") && isEmpty(intersection([syntaxOf(value), IPV4_TEXT]))) {
        const message = `\`${text}\` is a host name, but \`hosts_resolver_mode\` is \`ip-only\`, so it is never tried`;
        found(
          place,
          "host-name-ignored",
          message,
          "list the address, or set `hosts_resolver_mode: ip-hostname-lookup`",
        );
      }
    }
  },
});
