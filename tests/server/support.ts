// Starts `rolecast serve` as a user would, and calls it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { request as requestHttp } from "node:http";
import { request as requestHttps } from "node:https";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { hashSync } from "bcryptjs";
import { exportJWK, generateKeyPair, SignJWT } from "jose";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export const ISSUER = "https://login.example";
export const JWT_FLAGS = ["--jwks", "keys.json", "--issuer", ISSUER, "--audience", "search"];

/** Resolves once the server has printed its addresses. */
export async function startServe(args, { cwd, env = {} }) {
  const child = spawn(process.execPath, [MAIN, "serve", ...args], { cwd, env: { ...process.env, ...env } });
  const exited = once(child, "close").then(([status]) => status);
  const stop = () => {
    child.kill("SIGTERM");
    return exited;
  };
  const server = { pid: child.pid, stdout: "", stderr: "", stop };
  child.stderr.on("data", (chunk) => {
    server.stderr += chunk;
  });
  await new Promise((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      server.stdout += chunk;
      server.url ??= /listening on (\S+)\n/.exec(server.stdout)?.[1];
      server.admin ??= /admin port on (\S+)\n/.exec(server.stdout)?.[1];
      if (args.includes("--admin") ? server.admin : server.url) resolve();
    });
    exited.then((status) => reject(new Error(`serve exited with ${status}: ${server.stderr}`)));
  });
  return server;
}

/** Unlike `fetch`, this sends the path as it is, and a body with GET. */
export function call(base, method, path, { body = undefined, headers = {}, ...options } = {}) {
  const send = base.startsWith("https") ? requestHttps : requestHttp;
  const framing =
    body === undefined ? {} : { "content-type": "application/json", "content-length": Buffer.byteLength(body) };
  return new Promise((resolve, reject) => {
    const onResponse = (response) =>
      text(response).then(
        (answer) => resolve({ status: response.statusCode, headers: response.headers, text: answer }),
        reject,
      );
    send(base, { method, path, headers: { ...framing, ...headers }, ...options }, onResponse)
      .on("error", reject)
      .end(body);
  });
}

export async function signingKey(kid) {
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const token = (claims) => {
    const usual = { iss: ISSUER, aud: "search", exp: Math.floor(Date.now() / 1000) + 3600 };
    return new SignJWT({ ...usual, ...claims }).setProtectedHeader({ alg: "ES256", kid }).sign(privateKey);
  };
  return {
    jwk: { ...(await exportJWK(publicKey)), kid, alg: "ES256" },
    login: async (claims) => ({ headers: { authorization: `Bearer ${await token(claims)}` } }),
  };
}

export const keySet = (...keys) => JSON.stringify({ keys: keys.map(({ jwk }) => jwk) });

/** With the prefix that Apache's `htpasswd -B` writes. */
export const htpasswdLine = (name, password) => `${name}:${hashSync(password, 4).replace("$2b$", "$2y$")}\n`;
