// Finds the fields under which a cluster can aggregate each key of a log line.

import { isObject } from "../../../bindings/internal.js";
import { AuditLogError } from "../error.js";
import { CHECK_KEYS, type CheckField, LIST_FIELDS, REQUEST_KEYS } from "../fields.js";
import type { Searches } from "./searches.js";

export interface MappedKey {
  readonly key: string;
  /** The key itself, or its `.keyword` subfield. */
  readonly field: string;
}

export interface LogMapping {
  readonly scalars: readonly MappedKey[];
  readonly lists: readonly MappedKey[];
  /** In order of preference. */
  readonly requestIds: readonly string[];
  readonly time: string | undefined;
}

export async function readMapping(searches: Searches, index: string, readsAddresses: boolean): Promise<LogMapping> {
  const checkFields = (Object.keys(CHECK_KEYS) as CheckField[]).filter((name) => readsAddresses || name !== "address");
  const keysOf = (isList: boolean): string[] =>
    checkFields.filter((name) => LIST_FIELDS.includes(name) === isList).flatMap((name) => CHECK_KEYS[name]);
  const keys = [...keysOf(false), ...keysOf(true), ...REQUEST_KEYS.requestId, ...REQUEST_KEYS.time];
  const capabilities = await searches.capabilities(keys.flatMap((key) => [key, `${key}.keyword`]));

  const typesOf = (field: string): string[] => (isObject(capabilities[field]) ? Object.keys(capabilities[field]) : []);
  const hasOnly = (field: string, types: RegExp): boolean =>
    typesOf(field).length > 0 && typesOf(field).every((type) => types.test(type));

  function mapped(key: string): MappedKey[] {
    if (typesOf(key).every((type) => type === "object")) return [];
    if (hasOnly(key, /^(keyword|constant_keyword|wildcard|ip)$/)) return [{ key, field: key }];
    if (hasOnly(key, /text$/) && hasOnly(`${key}.keyword`, /^keyword$/)) return [{ key, field: `${key}.keyword` }];
    const help = "map it as a keyword in all the log's indices, or export the log to files";
    throw new AuditLogError(
      `\`${key}\` cannot be aggregated in \`${index}\`, where it is ${typesOf(key).join(" and ")}`,
      help,
    );
  }

  const scalars = keysOf(false).flatMap(mapped);
  if (!scalars.some(({ key }) => [...CHECK_KEYS.event, ...CHECK_KEYS.category].some((each) => each === key))) {
    const help = "name the indices of the audit log, such as `security-auditlog-*` or `filebeat-*`";
    throw new AuditLogError(`no index that matches \`${index}\` has the fields of an audit log`, help);
  }
  return {
    scalars,
    lists: keysOf(true).flatMap(mapped),
    requestIds: REQUEST_KEYS.requestId.flatMap(mapped).map(({ field }) => field),
    time: REQUEST_KEYS.time.findLast((key) => hasOnly(key, /^date/)),
  };
}
