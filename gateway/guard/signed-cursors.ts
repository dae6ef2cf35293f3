// Ties a scroll or point-in-time id to the user who opened it, and to its indices. The id that the user sees carries
// both and a signature, so the gateway keeps no state and any instance with the same secret can check it.

import type { User } from "../../bindings/index.js";
import type { CursorKind } from "../operations/operation.js";
import { denial } from "../refusals/refusal.js";

export interface Cursor {
  /** The cluster's own id. */
  readonly id: string;
  /** What is checked each time the cursor is used. */
  readonly names: readonly string[];
  /** The indices that the aliases among `names` held when it was opened. */
  readonly members: readonly string[];
}

const HMAC = { name: "HMAC", hash: "SHA-256" };
/** It is signed too, so that an id is refused by a gateway that would read its contents differently. */
const FORMAT = 2;
const encoder = new TextEncoder();

export class CursorSigner {
  readonly #secrets: readonly string[];
  #keys: Promise<CryptoKey[]> | undefined;

  /** The first secret signs, and any of them verifies. */
  constructor(secrets: string | readonly string[]) {
    this.#secrets = [secrets].flat();
  }

  async sign(cursor: Cursor, kind: CursorKind, user: User): Promise<string> {
    const content = toBase64Url(encoder.encode(JSON.stringify(cursor)));
    const [key] = await this.#loadKeys();
    const signature = await crypto.subtle.sign(HMAC, key, signedText(content, kind, user));
    return `${content}.${toBase64Url(new Uint8Array(signature))}`;
  }

  async verify(signed: string, kind: CursorKind, user: User): Promise<Cursor> {
    const [, content, signature] = /^([\w-]+)\.([\w-]{43})$/.exec(signed) ?? [];
    for (const key of content === undefined ? [] : await this.#loadKeys()) {
      const isGenuine = await crypto.subtle.verify(
        HMAC,
        key,
        fromBase64Url(signature),
        signedText(content, kind, user),
      );
      if (isGenuine) return JSON.parse(new TextDecoder().decode(fromBase64Url(content)));
    }
    throw denial(`the gateway did not give this ${kind} id to this user`);
  }

  #loadKeys(): Promise<CryptoKey[]> {
    const importKey = (secret: string): Promise<CryptoKey> =>
      crypto.subtle.importKey("raw", encoder.encode(secret), HMAC, false, ["sign", "verify"]);
    this.#keys ??= Promise.all(this.#secrets.map(importKey));
    return this.#keys;
  }
}

function signedText(content: string, kind: CursorKind, user: User): Uint8Array<ArrayBuffer> {
  return encoder.encode(JSON.stringify([FORMAT, kind, user.username ?? user.dn, user.realm?.name, content]));
}

function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
}
