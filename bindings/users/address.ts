// `hosts` patterns match an address as text, so it must be written as the servers print it.

/** IPv6 in its shortest form, and IPv4 plain even where an IPv6 socket reports it. Undefined for any other text. */
export function printedAddress(ip: string): string | undefined {
  const url = `http://[${ip.includes(":") ? "" : "::ffff:"}${ip}]`;
  if (!/^[\da-f.:]+$/i.test(ip) || !URL.canParse(url)) return undefined;
  const shortest = new URL(url).host.slice(1, -1);
  const halves = /^::ffff:(\w+):(\w+)$/.exec(shortest)?.slice(1);
  const words = halves?.map((half) => Number.parseInt(half, 16));
  return words?.flatMap((word) => [word >> 8, word & 0xff]).join(".") ?? shortest;
}
