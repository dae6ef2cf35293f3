// Finds the entries of a role that grant a question, by asking about each privilege on each pattern separately.

import type { Question } from "../../bindings/index.js";
import type { Role } from "../../compiler/internal.js";
import type { RoleProbes } from "../model/probe.js";
import type { GrantingRole } from "./types.js";

/** Adds its probes now, and gives a function that lists the entries that grant any of some questions. */
export function probeEntries(
  { cluster, indices }: Role,
  probes: RoleProbes,
): (questions: readonly Question[]) => GrantingRole["grants"] {
  const onCluster = cluster.map((grant) => {
    const { name, place } = grant.privilege;
    return {
      message: `\`${name}\` on the cluster`,
      place,
      probe: probes.add({ cluster: [grant] }),
      isForCluster: true,
    };
  });
  const onIndices = indices.flatMap((grant) =>
    grant.names.flatMap((pattern) =>
      grant.privileges.map((privilege) => {
        const entry = { ...grant, names: [pattern], namesAsAutomaton: undefined, privileges: [privilege] };
        const message = `\`${privilege.name}\` on \`${pattern.text}\``;
        return { message, place: pattern.place, probe: probes.add({ indices: [entry] }), isForCluster: false };
      }),
    ),
  );

  return (questions) => {
    const forIndices = mostSpecific(questions);
    return [...onCluster, ...onIndices]
      .filter(({ probe, isForCluster }) => (isForCluster ? questions : forIndices).some((each) => probe(each).allowed))
      .map(({ message, place }) => ({ message, place }));
  };
}

/** The questions that name an index, if any do. A role that passes only the others has nothing to do with that index. */
export function mostSpecific(questions: readonly Question[]): readonly Question[] {
  const onIndices = questions.filter(({ indices }) => indices !== undefined);
  return onIndices.length > 0 ? onIndices : questions;
}
