// Takes the index entries of a user's roles apart, so that the evaluator can say which part accepts a question.

import type { Question } from "../../../bindings/index.js";
import type { IndexGrant, Pattern, Privilege, Role } from "../../../compiler/internal.js";
import { ANY_ACTION, ANY_NAME, FULL_GRANT } from "../../model/probe.js";
import type { Context } from "../context.js";

export interface Entry {
  readonly role: Role;
  readonly grant: IndexGrant;
  /** Whether the entry as a whole grants the question. */
  readonly grants: (question: Question) => boolean;
  /** Each of these tests one part, as if the rest of the entry allowed everything. */
  readonly patternFor: (question: Question) => Pattern | undefined;
  readonly privilegeFor: (question: Question) => Privilege | undefined;
  readonly reachesName: (question: Question) => boolean;
  readonly hasTypes: (question: Question) => boolean;
}

/** `names` are all that the questions can lead to, aliases included. No other literal pattern is worth a probe. */
export function probeEntries(context: Context, isRemote: boolean, names: ReadonlySet<string>): Entry[] {
  return context.roles.flatMap((role) =>
    role.indices
      .filter(({ clusters }) => (clusters !== undefined) === isRemote)
      .map((grant) => probeEntry(context, role, grant, names)),
  );
}

function probeEntry({ probes }: Context, role: Role, grant: IndexGrant, names: ReadonlySet<string>): Entry {
  const { clusters, coversRestricted, types } = grant;

  function allows(parts: Partial<IndexGrant>): (question: Question) => boolean {
    const probe = probes.add({ indices: [{ ...FULL_GRANT, clusters: clusters && [ANY_NAME], ...parts }] });
    return (question) => probe(question).allowed === true;
  }

  const relevant = grant.names.filter(({ syntax }) => syntax.kind !== "literal" || names.has(syntax.text));
  const patterns = relevant.map((pattern) => ({
    pattern,
    test: allows({ names: [pattern], privileges: [ANY_ACTION] }),
  }));
  const privileges = grant.privileges.map((privilege) => ({ privilege, test: allows({ privileges: [privilege] }) }));
  return {
    role,
    grant,
    grants: allows({ names: relevant, privileges: grant.privileges, clusters, coversRestricted, types }),
    patternFor: (question) => patterns.find(({ test }) => test(question))?.pattern,
    privilegeFor: (question) => privileges.find(({ test }) => test(question))?.privilege,
    reachesName: allows({ coversRestricted }),
    hasTypes: allows({ types }),
  };
}
