// Remembers credentials that have been verified, since a signature or a password hash costs more than all the rest of a
// request. Refusals are never kept, so a caller without a login cannot fill it.

const MAX_ENTRIES = 10_000;

export class Verified<T> {
  readonly #entries = new Map<string, { value: T; expiresAt: number }>();

  get(credential: string): T | undefined {
    const entry = this.#entries.get(credential);
    return entry !== undefined && Date.now() < entry.expiresAt ? entry.value : undefined;
  }

  add(credential: string, value: T, expiresAt: number): void {
    if (this.#entries.size >= MAX_ENTRIES) this.#entries.clear();
    this.#entries.set(credential, { value, expiresAt });
  }
}
