// Reads the arguments of curl.

import { sliceOf, textOf, type Value } from "./words.js";

export interface CurlRequest {
  method?: Value;
  /** With `-G`, data goes into the query string. */
  isGet: boolean;
  isUpload: boolean;
  readonly urls: Value[];
  /** `isFile` marks a path, where `-` is standard input. */
  readonly bodies: { readonly value: Value; readonly isFile: boolean }[];
}

const SHORT_OPTIONS_WITH_VALUE = "AbcCdDeEFHKmoPQrtTuUwxXyYz";
const DATA_OPTIONS = ["-d", "--data", "--data-ascii", "--data-binary", "--data-raw", "--json"];
/** The value of any other long option is taken for a URL, which does no harm: it is none of a security API. */
const LONG_OPTIONS_WITH_VALUE = [
  ...DATA_OPTIONS,
  ...["--request", "--url", "--upload-file", "--header", "--user", "--output", "--write-out", "--referer"],
  ...["--cacert", "--cert", "--key", "--retry", "--max-time"],
];

/** One request, or several where `--next` separates them. */
export function readCurlArguments(args: readonly Value[]): CurlRequest[] {
  const start = (): CurlRequest => ({ isGet: false, isUpload: false, urls: [], bodies: [] });
  const requests = [start()];
  for (const [option, value] of optionsIn(args)) {
    const request = requests[requests.length - 1];
    if (option === "--next" || option === "-:") requests.push(start());
    else if (option === "--url") request.urls.push(value);
    else if (option === "-X" || option === "--request") request.method = value;
    else if (["-G", "--get", "-I", "--head"].includes(option)) request.isGet = true;
    else if (option === "-T" || option === "--upload-file") {
      request.isUpload = true;
      request.bodies.push({ value, isFile: true });
    } else if (DATA_OPTIONS.includes(option)) {
      const isFile = option !== "--data-raw" && textOf(value).startsWith("@");
      request.bodies.push({ value: isFile ? sliceOf(value, 1) : value, isFile });
    }
  }
  return requests;
}

export function methodOf({ method, isGet, isUpload, bodies }: CurlRequest): string {
  if (method !== undefined) return textOf(method).toUpperCase();
  if (isUpload) return "PUT";
  return isGet || bodies.length === 0 ? "GET" : "POST";
}

/** Each option with its value. An argument that is no option is given as `--url`. */
function* optionsIn(args: readonly Value[]): Generator<[string, Value]> {
  for (let at = 0; at < args.length; at++) {
    const argument = args[at];
    const text = textOf(argument);
    if (!text.startsWith("-")) yield ["--url", argument];
    else if (LONG_OPTIONS_WITH_VALUE.includes(text)) yield [text, args[++at] ?? []];
    else if (text.startsWith("--")) yield [text.split("=")[0], sliceOf(argument, text.indexOf("=") + 1)];
    else {
      // Short options may be joined, and the last may have its value attached, as in `-sXPUT`.
      const letters = text.slice(1).split("");
      const last = letters.findIndex((letter) => SHORT_OPTIONS_WITH_VALUE.includes(letter));
      for (const letter of last < 0 ? letters : letters.slice(0, last)) yield [`-${letter}`, []];
      if (last < 0) continue;
      yield [`-${letters[last]}`, last === letters.length - 1 ? (args[++at] ?? []) : sliceOf(argument, last + 2)];
    }
  }
}
