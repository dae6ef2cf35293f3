// A TCP relay on loopback, between the gateway and the server, that can delay or cut what passes through it.

import { once } from "node:events";
import { connect, createServer } from "node:net";

export async function faultyNetwork(port) {
  const network = { delayMs: 0, cutsEvery: 0 };
  const sockets = new Set();
  let chunks = 0;

  function relay(from, to) {
    sockets.add(from);
    from
      .on("error", () => {})
      .on("close", () => {
        sockets.delete(from);
        to.end();
      });
    from.on("data", (chunk) => {
      if (network.cutsEvery > 0 && ++chunks % network.cutsEvery === 0) {
        to.end(chunk.subarray(0, chunk.length >> 1));
        from.destroy();
      } else if (network.delayMs > 0) {
        from.pause();
        setTimeout(() => to.write(chunk, () => from.resume()), network.delayMs);
      } else to.write(chunk);
    });
  }

  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: "127.0.0.1", noDelay: true });
    relay(near, far);
    relay(far, near);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  return Object.assign(network, { url: `http://127.0.0.1:${server.address().port}`, close });
}
