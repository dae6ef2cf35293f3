// CASL, with an ability built once for each known user. It maps no groups and has no action patterns, so it is given
// the hand-written mapper, and rules for the very actions that are asked.

import { Ability, type AnyAbility, createMongoAbility } from "@casl/ability";
import { type Engine, preparedByUser } from "../engines/engine.js";
import { groupMapper, nameExpression } from "../engines/hand-written.js";
import { groupsOf, type Workload, type WorkloadRequest } from "../workload.js";
import { plainEntries } from "./entries.js";

interface Index {
  readonly name: string;
}

const detectSubjectType = (): string => "Index";
const functionOptions = { detectSubjectType, conditionsMatcher: (test: unknown) => test as (index: object) => boolean };
const mongoOptions = { detectSubjectType };

/** `mongo` conditions are CASL's default. `function` conditions, its documented alternative, skip its interpreter. */
export function casl(workload: Workload, conditions: "mongo" | "function"): Engine {
  const { roles, requests, allowed } = workload;
  const entriesOfRole = plainEntries(workload);
  const rulesOf = groupMapper(roles, (role) =>
    entriesOfRole(role).map(({ names, actions }) => {
      const $regex = nameExpression(names);
      const test = ({ name }: Index): boolean => $regex.test(name);
      return { action: actions, subject: "Index", conditions: conditions === "mongo" ? { name: { $regex } } : test };
    }),
  );
  function abilityOf(user: WorkloadRequest["user"]): AnyAbility {
    const rules = ([] as object[]).concat(...rulesOf(groupsOf(user))) as AnyAbility["rules"];
    return conditions === "mongo" ? createMongoAbility(rules, mongoOptions) : new Ability(rules, functionOptions);
  }

  const abilities = preparedByUser(requests, abilityOf);
  const indices: Index[] = requests.map(({ indices: [name] }) => ({ name }));
  const common = { name: `CASL, ${conditions === "mongo" ? "Mongo" : "function"} conditions`, expected: allowed };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) answers[i] = Number(abilities[i].can(requests[i].action, indices[i]));
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          const { user, action } = requests[i];
          answers[i] = Number(abilityOf(user).can(action, { name: requests[i].indices[0] }));
        }
      },
    },
  };
}
