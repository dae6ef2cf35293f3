// Reads log files, one after the other, in memory that follows the number of distinct checks.

import { AuditLogError } from "../error.js";
import type { AuditLog, LogFiles, ReadOptions } from "../types.js";
import { wholeLines } from "./chunks.js";
import { Collector } from "./collector.js";
import { ParsedLines, tooLong } from "./parsed-lines.js";
import { ScannedLines } from "./scanned-lines.js";

export async function readFiles(files: LogFiles, options: ReadOptions): Promise<AuditLog> {
  const collector = new Collector(options);
  const scanned = new ScannedLines(collector, options.readsAddresses);
  const { counts } = collector;
  for (const [file, content] of Object.entries(files)) {
    const eventsBefore = counts.auditEvents;
    const parsed = new ParsedLines(collector, file);
    let lines = 0;
    for await (const chunk of wholeLines(file, content, () => tooLong(file, lines + 1))) {
      lines = scanned.read(chunk, lines, parsed);
      options.onProgress?.(counts.lines);
    }
    parsed.end();
    if (counts.auditEvents === eventsBefore) {
      const help = "expected the JSON audit log of Elasticsearch, OpenSearch or Search Guard";
      throw new AuditLogError(`\`${file}\` has no usable audit log line`, help);
    }
  }
  return collector.finish();
}
