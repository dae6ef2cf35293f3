// The questions that a REST request comes to.

import type { Dialect, Question } from "../bindings/index.js";
import { demand } from "../bindings/internal.js";
import { readOperation } from "./operations/index.js";
import type { ActionQuestion, Scope, Step } from "./operations/operation.js";
import { DEFAULT_MAX_BODY_BYTES } from "./refusals/limits.js";
import { unsupported } from "./refusals/refusal.js";
import { receive } from "./request/body.js";
import { demandBodyArrived, readCall } from "./request/call.js";

const DIALECTS: readonly Dialect[] = ["elasticsearch", "search-guard-6", "search-guard-7", "opensearch"];

/**
 * All that the cluster may check for a request, in its order and without repeats, each ready for `subject.decide`.
 * Uses up the body. Throws a `RolecastError` for a request that is not fully understood.
 * @example await questionsFor(new Request("http://es/logs-1/_doc/7"), "elasticsearch")
 * // [{ action: "indices:data/read/get", indices: ["logs-1"] }]
 */
export async function questionsFor(request: Request, dialect: Dialect): Promise<Question[]> {
  demand(DIALECTS.includes(dialect), "dialect", `one of ${DIALECTS.join(", ")}`);
  demandBodyArrived(request);
  const received = await receive(request.body, DEFAULT_MAX_BODY_BYTES);
  const operation = readOperation(await readCall(request, received, dialect, DEFAULT_MAX_BODY_BYTES));
  if (operation.uses?.scope) unsupported("a point in time, whose indices only the cluster knows");
  const questions = [operation, ...(operation.readBatch?.().items ?? [])].flatMap(questionsOfStep);
  return [...new Map(questions.map((question) => [JSON.stringify(question), question])).values()];
}

function questionsOfStep({ checks, scope }: Step): ActionQuestion[] {
  const asked = checks.map(({ question }) => question);
  return [...asked.filter(({ indices }) => indices?.length !== 0), ...(scope ? questionsOfScope(scope) : [])];
}

/** Without a catalog the names are not known, so what is checked on them is asked of the expression itself. */
function questionsOfScope({ question: first, further }: Scope): ActionQuestion[] {
  const unknown = [first.expression];
  const following = further?.(unknown, unknown) ?? [];
  const onExpression = ({ action }: ActionQuestion): ActionQuestion => ({ ...first, action });
  return [
    first,
    ...following.map(({ question }) => (question.indices === unknown ? onExpression(question) : question)),
  ];
}
