// Ties a scroll or point-in-time id to the user who opened it, and to its indices. The id that the user sees carries
// both and a signature, so the gateway keeps no state and any instance with the same secret can check it.

import type { User } from "../../bindings/index.js";
import type { CursorKind } from "../operations/operation.js";
import { denial } from "../refusals/refusal.js";

export interface Cursor {
  readonly id: string;
  readonly names: readonly string[];
}

const HMAC = { name: "HMAC", hash: "SHA-256" };
const encoder = new TextEncoder();

export class CursorSigner {
  readonly #secret: string;
  #key: Promise<CryptoKey> | undefined;

  constructor(secret: string) {
    this.#secret = secret;
  }

  async sign(cursor: Cursor, kind: CursorKind, user: User): Promise<string> {
    const content = toBase64Url(encoder.encode(JSON.stringify(cursor)));
    const signature = await crypto.subtle.sign(HMAC, await this.#loadKey(), signedText(content, kind, user));
    return `${content}.${toBase64Url(new Uint8Array(signature))}`;
  }

  async verify(signed: string, kind: CursorKind, user: User): Promise<Cursor> {
    const [, content, signature] = /^([\w-]+)\.([\w-]{43})$/.exec(signed) ?? [];
    const isGenuine =
      content !== undefined &&
      (await crypto.subtle.verify(
        HMAC,
        await this.#loadKey(),
        fromBase64Url(signature),
        signedText(content, kind, user),
      ));
    if (!isGenuine) throw denial(`the gateway did not give this ${kind} id to this user`);
    return JSON.parse(new TextDecoder().decode(fromBase64Url(content)));
  }

  #loadKey(): Promise<CryptoKey> {
    this.#key ??= crypto.subtle.importKey("raw", encoder.encode(this.#secret), HMAC, false, ["sign", "verify"]);
    return this.#key;
  }
}

function signedText(content: string, kind: CursorKind, user: User): Uint8Array<ArrayBuffer> {
  return encoder.encode(JSON.stringify([kind, user.username ?? user.dn, user.realm?.name, content]));
}

function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
}
