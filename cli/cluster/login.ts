// Turns the flags and the environment into the headers that log a request in.

import aws4 from "aws4";
import { InputError } from "../exit.js";
import type { ConnectionOptions } from "../options/connection.js";

export type Environment = Readonly<Record<string, string | undefined>>;
export type Headers = Readonly<Record<string, string>>;

export interface Outgoing {
  readonly method: string;
  readonly url: URL;
  readonly headers: Headers;
  readonly body?: string | Buffer;
}

/** Gives the request's headers, with those of the login added. */
export type Login = (request: Outgoing) => Headers;

/** Undefined if no header is to be sent, as with a client certificate. */
export function loginOf({ user, awsRegion }: ConnectionOptions, environment: Environment): Login | undefined {
  if (awsRegion !== undefined && user !== undefined) throw new InputError("give `--user` or `--aws-region`, not both");
  if (awsRegion !== undefined) return awsLogin(awsRegion, environment);
  const authorization = user === undefined ? tokenAuthorization(environment) : basicAuthorization(user, environment);
  return authorization === undefined ? undefined : ({ headers }) => ({ ...headers, authorization });
}

export function basic(nameAndPassword: string): string {
  return `Basic ${Buffer.from(nameAndPassword).toString("base64")}`;
}

function basicAuthorization(user: string, { ROLECAST_PASSWORD: password }: Environment): string {
  if (user.includes(":")) throw new InputError("`--user` takes a name alone", "put the password in ROLECAST_PASSWORD");
  if (!password) throw new InputError("`--user` needs a password in ROLECAST_PASSWORD");
  return basic(`${user}:${password}`);
}

function tokenAuthorization(environment: Environment): string | undefined {
  const apiKey = environment.ROLECAST_API_KEY?.trim();
  const token = environment.ROLECAST_TOKEN?.trim();
  if (apiKey && token) throw new InputError("both ROLECAST_API_KEY and ROLECAST_TOKEN are set", "unset one of them");
  if (apiKey && !/^[\w+/=-]+$/.test(apiKey)) throw new InputError("ROLECAST_API_KEY must be the key's `encoded` value");
  if (token && !/^[!-~]+$/.test(token))
    throw new InputError("ROLECAST_TOKEN must be the token alone, without `Bearer`");
  if (apiKey) return `ApiKey ${apiKey}`;
  return token ? `Bearer ${token}` : undefined;
}

/** Signature Version 4, for Amazon OpenSearch Service. The credentials come from the environment and nowhere else. */
function awsLogin(region: string, environment: Environment): Login {
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = environment;
  if (!/^[a-z\d-]+$/.test(region)) throw new InputError("`--aws-region` takes a name such as `eu-west-1`");
  if (!accessKeyId || !secretAccessKey) {
    const help = "`aws configure export-credentials --format env` prints them";
    throw new InputError("`--aws-region` needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY", help);
  }
  const credentials = { accessKeyId, secretAccessKey, sessionToken: environment.AWS_SESSION_TOKEN || undefined };
  return ({ method, url, headers, body }) => {
    const request = { service: "es", region, method, host: url.host, path: url.pathname + url.search, body };
    const signed = aws4.sign({ ...request, headers: { ...headers } }, credentials).headers ?? {};
    return Object.fromEntries(Object.entries(signed).map(([name, value]) => [name.toLowerCase(), String(value)]));
  };
}
