// Text crosses into WebAssembly as UTF-8. A byte order mark is an ordinary character there.

export const encoder = new TextEncoder();
export const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
