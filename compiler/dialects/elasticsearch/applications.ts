// Reads a role's `applications`, and the privileges that applications define for themselves.

import type { ApplicationGrant, ApplicationPrivilege } from "../../model.js";
import type { MapEntry, MapNode, Node } from "../../sources/document.js";
import { expectKeys, expectMap, expectString, get, required, type Text } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { APPLICATION_NAME, APPLICATION_WILDCARD, PRIVILEGE_NAME } from "./application-names.js";
import { readEntries } from "./indices.js";
import { readPattern } from "./patterns.js";
import { checkMetadata, lenientStrings, nonEmpty, type Origin, strictString } from "./values.js";

const VISIBLE_ASCII = /^[!-~]*$/;

export function readApplications(node: Node | undefined, origin: Origin, report: Report): ApplicationGrant[] {
  return readEntries(node, "`applications`", ["application", "privileges", "resources"], report).flatMap((entry) => {
    const application = strictString(required(entry, "application", "this entry", report), "`application`", report);
    const names = filledStrings(entry, "privileges", report);
    const resources = filledStrings(entry, "resources", report).map((resource) => readPattern(resource, report));
    if (application === undefined) return [];
    const isChecked = origin === "request" || application.text === "";
    if (isChecked && !APPLICATION_WILDCARD.test(application.text)) checkApplicationName(application, report);

    const privileges = names.map((name) => {
      const { text, place } = name;
      if (PRIVILEGE_NAME.test(text)) return { name: text, place };
      if (origin === "request") checkVisible(name, report);
      return { name: text, place, actions: readPattern(name, report).syntax };
    });
    return [{ place: entry.place, application: readPattern(application, report), privileges, resources }];
  });
}

/** One privilege of `PUT _security/privilege`, or of what `GET` gives. */
export function readApplicationPrivilege(
  application: Text,
  { key: name, place, value }: MapEntry,
  report: Report,
): ApplicationPrivilege | undefined {
  const what = `the application privilege \`${name}\``;
  const body = expectMap(value, what, report);
  if (body === undefined) return undefined;
  expectKeys(body, ["application", "name", "actions", "metadata"], what, report);
  checkMetadata(get(body, "metadata"), "request", report);
  checkApplicationName(application, report);
  if (!PRIVILEGE_NAME.test(name)) {
    const help = "start with a lower-case letter, then use letters, digits, `_`, `-` and `.`";
    report.error(place, "bad-privilege-name", `\`${name}\` is not a valid name for an application privilege`, help);
  }
  for (const [key, expected] of [
    ["application", application.text],
    ["name", name],
  ]) {
    const repeated = expectString(get(body, key), `\`${key}\``, report);
    if (repeated === undefined || repeated.text === expected) continue;
    report.error(
      repeated.place,
      "name-mismatch",
      `\`${key}\` is \`${repeated.text}\`, but it is listed under \`${expected}\``,
    );
  }
  const actions = filledStrings(body, "actions", report).map((action) => {
    checkVisible(action, report);
    if (!/[/*:]/.test(action.text)) {
      const help = "an action must contain a `/`, a `*` or a `:`";
      report.error(action.place, "bad-action", `\`${action.text}\` is not a valid action`, help);
    }
    return readPattern(action, report);
  });
  return { application: application.text, name, actions, place };
}

function filledStrings(map: MapNode, key: string, report: Report): Text[] {
  const what = `\`${key}\``;
  return lenientStrings(nonEmpty(required(map, key, "this entry", report), what, report), what, report);
}

function checkApplicationName({ text, place }: Text, report: Report): void {
  if (APPLICATION_NAME.test(text)) return;
  const help = "start with three letters or digits, the first in lower case; a suffix may follow a `-` or `_`";
  report.error(place, "bad-application-name", `\`${text}\` cannot name an application`, help);
}

function checkVisible({ text, place }: Text, report: Report): void {
  if (!VISIBLE_ASCII.test(text))
    report.error(place, "bad-action", `\`${text}\` has a space or a character outside ASCII`);
}
