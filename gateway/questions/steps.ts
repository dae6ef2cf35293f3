// Lists the checks of a request, or of an item, without a catalog.

import type { Check, Scope, Step } from "../operations/operation.js";

export function checksOfStep({ checks, scope }: Step): Check[] {
  return [...checks.filter(({ question }) => question.indices?.length !== 0), ...(scope ? checksOfScope(scope) : [])];
}

/** Without a catalog the names are not known, so what is checked on them is asked of the expression itself. */
function checksOfScope({ question: first, isConditional, further }: Scope): Check[] {
  const unknown = [first.expression];
  const onExpression = (check: Check): Check =>
    check.question.indices === unknown ? { ...check, question: { ...first, action: check.question.action } } : check;
  return [{ question: first, isConditional }, ...(further?.(unknown, unknown) ?? []).map(onExpression)];
}
