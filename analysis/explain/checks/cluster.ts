// Explains a cluster-level action.

import type { Question } from "../../../bindings/index.js";
import { own } from "../../../bindings/internal.js";
import { type ClusterGrant, type Model, matches, type Role } from "../../../compiler/internal.js";
import { ANY_ACTION } from "../../model/probe.js";
import { quoteList } from "../../words.js";
import { adviceOn } from "../advice.js";
import { actionLabel, type Context, cite, noRoleThat, noteOn, OPEN_ACTION, placeIn } from "../context.js";
import type { Check, Note } from "../types.js";

export function clusterCheck(context: Context, question: Question, action: string): Check {
  const { model, roles, probes, ask } = context;
  const nobody = probes.add({});
  const entries = roles.flatMap((role) =>
    role.cluster.map((grant) => ({ role, grant, probe: probes.add({ cluster: [grant] }) })),
  );
  const exclusions = roles.flatMap((role) =>
    role.clusterExclusions.map((privilege) => ({
      probe: probes.add({ cluster: [{ privilege: ANY_ACTION }], clusterExclusions: [privilege] }),
      note: noteOn(
        role,
        privilege.place,
        "excluded",
        `role \`${role.name}\` excludes \`${privilege.name}\`, which overrides every grant`,
      ),
    })),
  );

  const check = { question: `${actionLabel(context, action)} on the cluster`, allowed: ask(question).allowed === true };
  if (nobody(question).allowed) return { ...check, grants: [], notes: [OPEN_ACTION] };
  const grants = entries
    .filter(({ probe }) => probe(question).allowed)
    .map(({ role, grant: { privilege } }) => ({
      role: role.name,
      privilege: cite(role, privilege.name, privilege.place),
      place: placeIn(role, privilege.place),
    }));
  if (check.allowed) return { ...check, grants, notes: grants.length > 0 ? [] : impliedNotes(model, action) };

  const excluded = exclusions.filter(({ probe }) => !probe(question).allowed).map(({ note }) => note);
  if (excluded.length > 0) return { ...check, grants, notes: excluded };
  const notes = [
    ...entries.flatMap(({ role, grant }) => grantedOnCondition(role, grant, action)),
    ...roles.flatMap((role) => grantedOnIndices(role, action)),
    {
      code: "no-grant",
      message: noRoleThat(context, `grants \`${action}\` on the cluster`),
      help: adviceOn(context, action),
    },
  ];
  return { ...check, grants, notes };
}

function impliedNotes({ switches }: Model, action: string): Note[] {
  const implying = own(switches.impliedByIndexAction, action);
  if (implying === undefined) return [];
  return [{ code: "implied-action", message: `it comes with \`${implying}\`, which the user has on some index` }];
}

function grantedOnCondition(role: Role, { privilege, condition, clusters }: ClusterGrant, action: string): Note[] {
  if (!matches(privilege.actions, action)) return [];
  const has = `role \`${role.name}\` has \`${privilege.name}\``;
  if (condition?.kind === "applications") {
    const applications = quoteList(condition.applications.map(({ text }) => text));
    return [noteOn(role, privilege.place, "wrong-application", `${has} only for the applications ${applications}`)];
  }
  const where = clusters ? `the remote clusters ${quoteList(clusters.map(({ text }) => text))}` : "the local cluster";
  return [noteOn(role, privilege.place, "wrong-cluster", `${has} only on ${where}`)];
}

function grantedOnIndices(role: Role, action: string): Note[] {
  if (!action.startsWith("indices:")) return [];
  const privilege = role.indices
    .flatMap(({ privileges }) => privileges)
    .find(({ actions }) => matches(actions, action));
  if (!privilege) return [];
  const message = `role \`${role.name}\` has \`${privilege.name}\` on indices, but this action is checked on the cluster`;
  return [noteOn(role, privilege.place, "wrong-level", message)];
}
