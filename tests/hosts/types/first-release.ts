// Uses of the types of release 0.1.0, which must keep type-checking.

import {
  type Decision,
  filterQuery,
  filterSource,
  type Json,
  type JsonObject,
  loadPolicy,
  type Policy,
  type Question,
  RolecastError,
  type Subject,
} from "rolecast";

declare const text: string;
declare const object: JsonObject;
declare const question: Question;

const policy = loadPolicy(new Uint8Array());
const subject = policy.subject({ username: "ann" });

export const double: Subject = {
  roles: [],
  can: () => true,
  filter: (_, names) => [...names],
  decide: () => ({ allowed: true }),
};

export const logging: Subject = { ...double, decide: (asked) => subject.decide({ ...asked, action: asked.action }) };

export class Wrapper implements Policy {
  dialect = policy.dialect;
  setCatalog(): void {}
  subject = () => double;
  decide(request: Parameters<Policy["decide"]>[0]): Decision {
    return policy.decide(request);
  }
}

export interface Logged extends Decision {
  time: number;
}

const decision = subject.decide({ action: text, indices: [text] });
export const read = decision.allowed
  ? [decision.error?.code, decision.tenant]
  : [decision.access?.[text]?.queries, decision.denied];
export const decisions: Decision[] = [
  decision,
  subject.decide(question),
  ...[question].map(subject.decide),
  { error: { code: text, message: text } },
];
export const code: string = new RolecastError(text, text).code;

const parsed = subject.decide(JSON.parse(text));
export const tenant = parsed.allowed === undefined ? parsed.tenant : null;

export const queries: JsonObject[] = [
  filterQuery(subject, text),
  filterQuery(subject, text, object),
  filterQuery(subject, text, JSON.parse(text)),
];
export const clause: Json = filterQuery(subject, text, { term: { a: 1 } }).bool;
export const sources: JsonObject[] = [
  filterSource(subject, text, object),
  filterSource(subject, text, { a: [1] }, { via: text }),
];
export const field: Json = filterSource(subject, text, object).anything;
export const fromParsed: Json = filterSource(subject, text, JSON.parse(text)).anything;
export const helpers: ((subject: Subject, index: string, value: JsonObject) => JsonObject)[] = [
  filterQuery,
  filterSource,
];
