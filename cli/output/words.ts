// Numbers as people read them.

export function formatNumber(value: number): string {
  return String(value).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

/** "1 role", "1,200 roles" */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${count === 1 ? noun : plural}`;
}

export function mebibytes(bytes: number): string {
  return `${bytes / 2 ** 20} MiB`;
}
