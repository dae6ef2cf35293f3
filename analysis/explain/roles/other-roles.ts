// Lists the roles that would allow a denied request, and the mappings that give them.

import type { Role } from "../../../compiler/internal.js";
import { describeRule } from "../../mapping-rules/describe.js";
import { type Way, waysOf } from "../../mapping-rules/ways.js";
import { quoteList } from "../../words.js";
import type { Note } from "../types.js";
import type { Denial } from "./denial.js";
import { describeUserValues, hasTestedField, similarValueHint } from "./user-values.js";

const MAX_MAPPED_ROLES = 3;

/** The actions of OpenSearch's and Search Guard's plugins, such as alerting and anomaly detection. */
const PLUGIN_ACTION = /^cluster:admin[/:](?:opendistro|opensearch|plugins?|searchguard)[/:]/;

export function otherRoles({ model, user, wouldHelp }: Denial): Note[] {
  const ways = waysOf(model).byRole;
  // A built-in role is worth naming only if the policy gives it to somebody.
  const helpful = model.roles.filter(({ name, builtIn }) => (!builtIn || ways.has(name)) && wouldHelp([name]));
  const fitting = bestOf(helpful, (role) => ways.has(role.name));

  const isNear = ({ rule }: Way): boolean => similarValueHint(rule, user) !== undefined;
  const mapped = fitting.filter(({ name }) => ways.has(name));
  const nearlyHeld = mapped.filter(({ name }) => ways.get(name)?.some(isNear));
  const notes = [...new Set([...nearlyHeld, ...mapped])].slice(0, MAX_MAPPED_ROLES).map(({ name }): Note => {
    const all = ways.get(name) ?? [];
    const { rule, mapping } = all.find(isNear) ?? all.find((way) => hasTestedField(way.rule, user)) ?? all[0];
    const message = `role \`${name}\` would allow it; ${describeWay({ rule, mapping }, all.length - 1)}`;
    const help = similarValueHint(rule, user) ?? (describeUserValues(rule, user) || undefined);
    return { code: "other-role", message, help, role: name, mapping: mapping.name, place: rule.place };
  });

  const unmapped = fitting.filter(({ name }) => !ways.has(name)).map(({ name }) => name);
  if (unmapped.length === 0) return notes;
  const message =
    unmapped.length === 1
      ? `role ${quoteList(unmapped)} would allow it, but no mapping names that role`
      : `any of the roles ${quoteList(unmapped)} would allow it, but no mapping names them`;
  return [...notes, { code: "other-role", message }];
}

function describeWay({ rule, mapping }: Way, otherCount: number): string {
  const others =
    otherCount === 0
      ? ""
      : `, and there ${otherCount === 1 ? "is 1 other way" : `are ${otherCount} other ways`} to get it`;
  return `mapping \`${mapping.name}\` gives it when ${describeRule(rule)}${others}`;
}

/** Leaves out unused roles for plugins, which often happen to read every index, and puts catch-all roles last. */
function bestOf(roles: readonly Role[], isMapped: (role: Role) => boolean): Role[] {
  const isForPlugin = ({ cluster }: Role): boolean =>
    cluster.some(({ privilege }) => PLUGIN_ACTION.test(privilege.name));
  const breadth = ({ indices }: Role): number =>
    Number(indices.some(({ names }) => names.some(({ text }) => text === "*")));
  return roles.filter((role) => isMapped(role) || !isForPlugin(role)).sort((a, b) => breadth(a) - breadth(b));
}
