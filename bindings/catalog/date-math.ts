// Fills in the dates of an index name such as `<logs-{now-1d/d{yyyy.MM.dd|+02:00}}>`.
// Only what every engine reads alike is accepted: `Y`, for one, is the year in some and the week's year in others.

import { badRequest } from "../error.js";

/** An escaped character, a placeholder with at most one pair of braces inside it, or a stray brace. */
const PIECE = /\\(.)|\{([^{}]*)(?:\{([^{}]*)\})?\}|[{}]/g;
/** `now`, and then any number of steps that add, such as `-1d`, or round, such as `/d`. */
const STEPS = /^now(?:[+-]\d{0,4}[yMwdhHms]|\/[yMwdhHms])*$/;
const FORMAT_AND_ZONE = /^([^|]+)(?:\|(?:UTC|([+-]\d\d:[0-5]\d)))?$/;
const FORMAT_TOKEN = /^([yu]{2}|[yu]{4}|MM?|dd?|HH?|mm?|ss?)$/;

/** The fields of a date, in the order of `Date.UTC`. */
const FIELDS = "yMdHms";
const MONTH = 1;
const DAY = 2;

export function resolveDateMath(name: string, now: number): string {
  if (!/^<.*>$/.test(name)) return name;
  const unsupported = (): never => badRequest(`\`${name}\` has unsupported date math`);

  function fillIn(steps: string, formatAndZone = "yyyy.MM.dd"): string {
    if (!STEPS.test(steps)) unsupported();
    const [, format, zone = "+00:00"] = FORMAT_AND_ZONE.exec(formatAndZone) ?? unsupported();
    let date = new Date(now + offsetInMilliseconds(zone));
    for (const step of steps.match(/\W\w+/g) ?? []) date = takeStep(date, step);
    // Digits, dots, underscores and hyphens stay as they are.
    return format.replace(/([a-z])\1*|[^\d._-]/gi, (token) =>
      FORMAT_TOKEN.test(token) ? printField(date, token) : unsupported(),
    );
  }

  return name.slice(1, -1).replace(PIECE, (_, escaped?: string, steps?: string, formatAndZone?: string) => {
    return escaped ?? fillIn(steps ?? unsupported(), formatAndZone);
  });
}

/** `zone` is an offset such as `-03:30`. */
function offsetInMilliseconds(zone: string): number {
  const [hours, minutes] = zone.slice(1).split(":").map(Number);
  return (zone[0] === "-" ? -1 : 1) * (hours * 60 + minutes) * 60_000;
}

/** `token` is one letter of a format, repeated once for each digit that it asks for. */
function printField(date: Date, token: string): string {
  const field = FIELDS.indexOf(token[0].replace("u", "y"));
  const digits = String(fieldsOf(date)[field] + (field === MONTH ? 1 : 0));
  return token.length === 1 ? digits : digits.padStart(2, "0").slice(-token.length);
}

/** Adds, as in `+2d`, or rounds down, as in `/M`. */
function takeStep(date: Date, step: string): Date {
  const unit = step.slice(-1);
  const isWeek = unit === "w";
  const field = FIELDS.indexOf(isWeek ? "d" : unit.replace("h", "H"));
  const fields = fieldsOf(date);
  if (step[0] === "/") {
    fields.length = field + 1;
    if (isWeek) fields[DAY] -= (date.getUTCDay() + 6) % 7;
  } else {
    const amount = Number(step.slice(1, -1) || 1) * (isWeek ? 7 : 1);
    fields[field] += step[0] === "-" ? -amount : amount;
    // A month after 31 January is the last day of February.
    const lastDay = new Date(Date.UTC(fields[0], fields[MONTH] + 1, 0)).getUTCDate();
    if (field <= MONTH) fields[DAY] = Math.min(fields[DAY], lastDay);
  }
  return new Date(Date.UTC(...(fields as [number])));
}

function fieldsOf(date: Date): number[] {
  const fields = date.toISOString().split(/\D/, 6).map(Number);
  if (!fields[0]) badRequest("date math must stay within the years 1 to 9999");
  fields[MONTH]--;
  return fields;
}
