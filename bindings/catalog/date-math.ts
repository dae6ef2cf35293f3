// Fills in the dates of an index name such as `<logs-{now-1d/d{yyyy.MM.dd|+02:00}}>`.
// Only what every engine reads alike is accepted: `Y`, for one, is the year in some and the week's year in others.

import { badRequest } from "../error.js";

/** An escaped character, `{now STEPS{FORMAT|OFFSET}}`, or a stray brace. */
const PIECE =
  /\\(.)|\{now((?:[+-]\d{0,4}[yMwdhHms]|\/[yMwdhHms])*)(?:\{([^{|}]+)(?:\|(?:UTC|([+-]\d\d):([0-5]\d)))?\})?\}|[{}]/g;

/** The fields of a date, in the order of `Date.UTC`. */
const FIELDS = "yMdHms";

export function resolveDateMath(name: string, now: number): string {
  if (!/^<.*>$/.test(name)) return name;
  const unsupported = (): never => badRequest(`\`${name}\` has unsupported date math`);

  return name.slice(1, -1).replace(PIECE, (_, escaped, steps, format = "yyyy.MM.dd", hours = "+0", minutes = "0") => {
    if (steps === undefined) return escaped ?? unsupported();
    const offset = (hours * 60 + Number(hours[0] + minutes)) * 60_000;
    let date = new Date(now + offset);
    for (const step of steps.match(/\W\w+/g) ?? []) date = takeStep(date, step);

    return format.replace(/([a-z])\1*|[^\d._-]/gi, (token: string) => {
      if (!/^([yu]{2}|[yu]{4}|MM?|dd?|HH?|mm?|ss?)$/.test(token)) unsupported();
      const field = FIELDS.indexOf(token[0].replace("u", "y"));
      const value = fieldsOf(date)[field] + (field === 1 ? 1 : 0);
      return token.length === 1 ? value : String(value).padStart(2, "0").slice(-token.length);
    });
  });
}

/** Adds, as in `+2d`, or rounds down, as in `/M`. */
function takeStep(date: Date, step: string): Date {
  const unit = step.slice(-1);
  const isWeek = unit === "w";
  const field = FIELDS.indexOf(isWeek ? "d" : unit.replace("h", "H"));
  const fields = fieldsOf(date);
  if (step[0] === "/") {
    fields.length = field + 1;
    if (isWeek) fields[2] -= (date.getUTCDay() + 6) % 7;
  } else {
    fields[field] += Number(step[0] + (step.slice(1, -1) || 1)) * (isWeek ? 7 : 1);
    // A month after 31 January is the last day of February.
    if (field < 2) fields[2] = Math.min(fields[2], new Date(Date.UTC(fields[0], fields[1] + 1, 0)).getUTCDate());
  }
  return new Date(Date.UTC(...(fields as [number])));
}

function fieldsOf(date: Date): number[] {
  const fields = date.toISOString().split(/\D/, 6).map(Number);
  if (!fields[0]) badRequest("date math must stay within the years 1 to 9999");
  fields[1]--;
  return fields;
}
