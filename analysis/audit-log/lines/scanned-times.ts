// Reads the times of lines from their bytes. Neighbouring lines differ only in seconds and milliseconds, so only those
// are read, and everything else is compared with the last time that was parsed in full. This is a hot path.

import { parseTime } from "../times.js";

// | 2026-12-21T05:01: | 45 | , | 509 | +0000 |
const SECONDS = 17;
const SEPARATOR = 19;
const MILLISECONDS = 20;
const ZONE = 23;
const ZERO = 0x30;
const USUAL_TIME = /^[\w:-]{17}[0-5]\d[.,]\d{3}[\w:+-]*$/;

const decoder = new TextDecoder();

export class ScannedTimes {
  #model = new DataView(new ArrayBuffer(0));
  #modelLength = -1;
  #minuteStart = 0;

  /** `start` and `end` enclose a text without escapes. */
  read(view: DataView, start: number, end: number): number {
    const withinMinute = end - start === this.#modelLength ? this.#withinMinute(view, start) : -1;
    if (withinMinute >= 0) return this.#minuteStart + withinMinute;

    const bytes = new Uint8Array(view.buffer, view.byteOffset + start, end - start).slice();
    const text = decoder.decode(bytes);
    const time = parseTime(text);
    if (USUAL_TIME.test(text)) {
      this.#model = new DataView(bytes.buffer);
      this.#modelLength = bytes.length;
      this.#minuteStart = time - this.#withinMinute(view, start);
    }
    return time;
  }

  /** Milliseconds since the start of the model's minute, or -1 for a time that is not in it. */
  #withinMinute(view: DataView, start: number): number {
    const model = this.#model;
    for (let at = 0; at < SECONDS - 1; at += 4) if (view.getInt32(start + at) !== model.getInt32(at)) return -1;
    for (let at = ZONE; at < this.#modelLength; at++) if (view.getUint8(start + at) !== model.getUint8(at)) return -1;
    if (view.getUint8(start + SECONDS - 1) !== model.getUint8(SECONDS - 1)) return -1;
    if (view.getUint8(start + SEPARATOR) !== model.getUint8(SEPARATOR)) return -1;
    const seconds = numberAt(view, start + SECONDS, 2);
    const milliseconds = numberAt(view, start + MILLISECONDS, 3);
    return seconds < 0 || seconds > 59 || milliseconds < 0 ? -1 : seconds * 1000 + milliseconds;
  }
}

/** -1 if a byte is not a digit. */
function numberAt(view: DataView, start: number, digits: number): number {
  let number = 0;
  for (let at = start; at < start + digits; at++) {
    const digit = view.getUint8(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}
