// Both ends of the load test, on plain sockets so that the proxy between them is the slowest part.

import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";

const CONNECTIONS = 32;
/** Each body ends in this, and it appears nowhere else. */
const END = '"last"}}}';
export const SEARCH = `{"size":10,"query":{"term":{"state":${END}`;
const HITS = `{"took":1,"hits":{"hits":[${Array(10).fill('{"_index":"logs","_source":{"message":"GET /index.html 200"}}')}]},"a":{"b":{"c":${END}`;

export interface Round {
  readonly perSecond: number;
  readonly latenciesMs: number[];
}

/** A cluster that has these indices, and finds ten hits for any search. */
export async function startCluster(indices: readonly string[]): Promise<string> {
  const catalog = JSON.stringify({ indices: indices.map((name) => ({ name, attributes: ["open"] })) });
  const response = (body: string): string =>
    `HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`;
  const hits = Buffer.from(response(HITS));

  const server = createServer({ noDelay: true }, (socket) => {
    let request = "";
    socket
      .unref()
      .setEncoding("latin1")
      .on("error", () => {});
    socket.on("data", (chunk: string) => {
      request += chunk;
      if (request.includes(END)) socket.write(hits);
      else if (request.startsWith("GET /_resolve")) socket.write(response(catalog));
      else if (/^\w+ \/_/.test(request)) socket.write(response("{}"));
      else return;
      request = "";
    });
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Each connection sends its next request when the last is answered. Any status but 200 is an error. */
export async function drive(url: string, nextRequest: () => Buffer, seconds: number): Promise<Round> {
  const latenciesMs: number[] = [];
  const start = performance.now();

  const caller = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const socket = connect({ host: "127.0.0.1", port: Number(new URL(url).port), noDelay: true }).setEncoding(
        "latin1",
      );
      let response = "";
      let sentAt = 0;
      const send = (): void => {
        response = "";
        sentAt = performance.now();
        if (sentAt - start < seconds * 1000) socket.write(nextRequest());
        else socket.end(resolve);
      };
      socket.on("connect", send).on("error", reject);
      socket.on("data", (chunk: string) => {
        response += chunk;
        if (!response.startsWith("HTTP/1.1 200")) reject(new Error(response));
        if (!response.endsWith(END)) return;
        latenciesMs.push(performance.now() - sentAt);
        send();
      });
    });

  await Promise.all(Array.from({ length: CONNECTIONS }, caller));
  return { perSecond: (latenciesMs.length * 1000) / (performance.now() - start), latenciesMs };
}
