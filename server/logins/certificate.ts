// Logs a caller in by a client certificate that TLS has verified.

import type { Socket } from "node:net";
import { TLSSocket } from "node:tls";
import type { Policy, User } from "../../bindings/index.js";

interface Subject {
  readonly dn: string;
  readonly commonName: unknown;
  readonly expiresAt: number;
}

const subjects = new WeakMap<Socket, Subject | undefined>();

/** As the servers do: Elasticsearch's PKI realm names the user by the common name, and the others by the whole subject. */
export function certificateUser(socket: Socket, { dialect }: Policy): User | undefined {
  if (!subjects.has(socket)) subjects.set(socket, subjectOf(socket));
  const subject = subjects.get(socket);
  if (subject === undefined || Date.now() > subject.expiresAt) return undefined;

  const { dn, commonName } = subject;
  if (dialect !== "elasticsearch") return { dn };
  return typeof commonName === "string" ? { username: commonName, dn, realm: { name: "pki", type: "pki" } } : undefined;
}

function subjectOf(socket: Socket): Subject | undefined {
  if (!(socket instanceof TLSSocket) || !socket.authorized) return undefined;
  // A resumed session without a certificate counts as authorized too.
  const certificate = socket.getPeerX509Certificate();
  if (!certificate?.subject) return undefined;
  // Node gives one escaped part on each line, in the certificate's order. A distinguished name has them reversed.
  const dn = certificate.subject.split("\n").reverse().join(",").replaceAll(" + ", "+");
  return { dn, commonName: certificate.toLegacyObject().subject.CN, expiresAt: Date.parse(certificate.validTo) };
}
