// Finds tests that expect a denial and get one, but that prove less than their author probably thinks.

import type { Report } from "../../compiler/internal.js";
import type { Answer } from "../questions/types.js";
import { quoteList } from "../words.js";
import type { RequestTest } from "./read-tests.js";

export function warnOfWeakDenial({ place, request, expected }: RequestTest, answer: Answer, report: Report): void {
  if (expected.allowed !== false || answer.allowed !== false || answer.error) return;
  const { denied = [] } = answer;
  const allowed = denied.length === 0 ? [] : (request.indices ?? []).filter((name) => !denied.includes(name));
  const groups = [...(request.user.groups ?? []), ...(request.user.backend_roles ?? [])];

  if (allowed.length > 0 && expected.denied === undefined) {
    const message = `the request is denied as a whole, but the user is allowed ${quoteList(allowed)}`;
    report.warn(
      place,
      "partial-denial",
      message,
      "test each index alone, or list the denied ones under `expect.denied`",
    );
  } else if (answer.partial && expected.partial === undefined) {
    const message = `the user lacks \`${request.privilege}\` as a whole, but is allowed some of its actions`;
    report.warn(
      place,
      "partial-denial",
      message,
      "add `partial: false` to `expect` to forbid all of them, or `partial: true`",
    );
  } else if (answer.roles?.length === 0 && groups.length > 0 && expected.roles === undefined) {
    const message = `no mapping matches ${quoteList(groups)}, so the user has no roles and would be denied anything`;
    report.warn(place, "no-roles", message, "check the spelling, or add `roles: []` to `expect`");
  }
}
