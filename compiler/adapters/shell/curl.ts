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
    if (option === "--next" || option === "-:") requests.push(start());
    else applyOption(option, value, requests[requests.length - 1]);
  }
  return requests;
}

function applyOption(option: string, value: Value, request: CurlRequest): void {
  if (option === "--url") request.urls.push(value);
  if (option === "-X" || option === "--request") request.method = value;
  if (["-G", "--get", "-I", "--head"].includes(option)) request.isGet = true;
  if (option === "-T" || option === "--upload-file") {
    request.isUpload = true;
    request.bodies.push({ value, isFile: true });
  }
  if (DATA_OPTIONS.includes(option)) {
    const isFile = option !== "--data-raw" && textOf(value).startsWith("@");
    request.bodies.push({ value: isFile ? sliceOf(value, 1) : value, isFile });
  }
}

export function methodOf({ method, isGet, isUpload, bodies }: CurlRequest): string {
  if (method !== undefined) return textOf(method).toUpperCase();
  if (isUpload) return "PUT";
  return isGet || bodies.length === 0 ? "GET" : "POST";
}

/** Each option with its value. An argument that is no option is given as `--url`. */
function* optionsIn(args: readonly Value[]): Generator<[string, Value]> {
  const pending = args.toReversed();
  const next = (): Value => pending.pop() ?? [];
  while (pending.length > 0) {
    const argument = next();
    const text = textOf(argument);
    if (!text.startsWith("-")) yield ["--url", argument];
    else if (LONG_OPTIONS_WITH_VALUE.includes(text)) yield [text, next()];
    else if (text.startsWith("--")) yield [text.split("=")[0], sliceOf(argument, text.indexOf("=") + 1)];
    else yield* shortOptionsIn(argument, next);
  }
}

/** Short options may be joined, and the last may have its value attached, as in `-sXPUT`. */
function* shortOptionsIn(argument: Value, next: () => Value): Generator<[string, Value]> {
  const text = textOf(argument);
  for (let at = 1; at < text.length; at++) {
    const option = `-${text[at]}`;
    if (SHORT_OPTIONS_WITH_VALUE.includes(text[at])) {
      yield [option, at === text.length - 1 ? next() : sliceOf(argument, at + 1)];
      return;
    }
    yield [option, []];
  }
}
