// Compares what the files say but the model does not hold: skipped files, settings that rolecast does not evaluate,
// entries that were dropped, and text that the server reads differently. Any change there may hide a gain.

import type { Diagnostic, Place } from "../../../compiler/index.js";
import {
  type FileReport,
  listIn,
  startOf,
  type UnmodelledSetting,
  type UnmodelledSettings,
  unmodelledSettings,
} from "../../../compiler/internal.js";
import type { PolicyVersion } from "../model/policy-version.js";
import { type Both, both, distinctBy, otherSide, SIDES, type Side } from "../model/sides.js";
import type { Uncertainty } from "../types.js";

/** The warnings after which rolecast still answers exactly as the server does, or that another step covers. */
const HARMLESS_WARNINGS = new Set([
  "backup-file",
  "dot-in-name",
  "dotted-role",
  "empty-file",
  "ignored-key",
  "none-first",
  "redefined",
  "replaced-key",
  "split-dn",
  "static-name",
  "unknown-setting-value",
  "unreadable-file",
  "untested-release",
  "variant-file",
]);

export function diffUnreadText(versions: Both<PolicyVersion>): Uncertainty[] {
  const files = both((side) => new Map(versions[side].files.map((file) => [file.key, file])));
  const changedFiles = [...new Set([...files.new.keys(), ...files.old.keys()])]
    .map((key) => both((side) => files[side].get(key)))
    .filter((pair) => !haveSameContent(pair));
  const settings = both((side) => unmodelledSettings(versions[side].files, versions[side].model.dialect));
  return [
    ...changedSettings(settings),
    ...changedFiles.flatMap((pair) => skippedFile(pair, settings)),
    ...(changedFiles.length > 0 ? droppedEntries(versions, changedFiles) : []),
    ...differentReadings(versions),
  ];
}

function haveSameContent(files: Both<FileReport | undefined>): boolean {
  const [before, after] = SIDES.map((side) => files[side]?.content);
  if (before === undefined || after === undefined) return false;
  if (typeof before === "string" && typeof after === "string") return before === after;
  const [some, others] = [before, after].map((each) =>
    typeof each === "string" ? new TextEncoder().encode(each) : each,
  );
  return some.length === others.length && some.every((byte, position) => byte === others[position]);
}

/** One finding for each file. Only the names of the settings are shown, because their values may be secret. */
function changedSettings(settings: Both<UnmodelledSettings>): Uncertainty[] {
  const byKey = both((side) => {
    const found = new Map<string, UnmodelledSetting[]>();
    for (const setting of settings[side].settings) listIn(found, setting.key).push(setting);
    return found;
  });
  const byFile = new Map<string, { side: Side; setting: UnmodelledSetting }[]>();
  for (const key of new Set([...byKey.new.keys(), ...byKey.old.keys()])) {
    const values = both((side) =>
      byKey[side]
        .get(key)
        ?.map(({ value }) => value)
        .join("\n"),
    );
    const side = values.new === undefined ? "old" : "new";
    const [setting] = byKey[side].get(key) ?? [];
    const isAddedOrRemoved = values.old === undefined || values.new === undefined;
    if (values.old === values.new || (isAddedOrRemoved && setting.belongsToEntry)) continue;
    listIn(byFile, setting.place.file).push({ side, setting });
  }
  return [...byFile.values()].map((changed) => {
    const [{ side, setting }] = changed;
    const names = [...new Set(changed.map((each) => each.setting.label))];
    const subject =
      names.length === 1
        ? "a setting that rolecast does not evaluate changes"
        : "settings that rolecast does not evaluate change";
    return { message: `${subject}: ${names.join(", ")}`, [side]: setting.place };
  });
}

function skippedFile(files: Both<FileReport | undefined>, settings: Both<UnmodelledSettings>): Uncertainty[] {
  const isUnread = (side: Side): boolean => {
    const file = files[side];
    return file?.skipped !== undefined && file.mayHoldPolicy && !settings[side].coveredFiles.has(file);
  };
  const side = SIDES.findLast(isUnread);
  const file = side && files[side];
  if (!side || !file) return [];
  const message = `\`${file.key}\` ${describeChange(files)} and may affect access, but rolecast does not read it: ${file.skipped}`;
  return [{ message, [side]: startOf(file.file) }];
}

function describeChange(files: Both<FileReport | undefined>): string {
  if (files.old === undefined) return "is new";
  if (files.new === undefined) return "was removed";
  return SIDES.some((side) => files[side]?.content === undefined) ? "could not be compared" : "changed";
}

/** The server may accept an entry that rolecast dropped. Its meaning depends on its own file and on the action groups. */
function droppedEntries(
  versions: Both<PolicyVersion>,
  changedFiles: readonly Both<FileReport | undefined>[],
): Uncertainty[] {
  const changed = both((side) => new Set(changedFiles.map((files) => files[side]?.file)));
  const groupsChanged = SIDES.some((side) =>
    versions[side].model.actionGroups?.some(({ place }) => changed[side].has(place.file)),
  );
  const found = SIDES.toReversed().flatMap((side) =>
    versions[side].dropped
      .filter(({ file }) => groupsChanged || changed[side].has(file))
      .map((error) => ({
        message: `an entry that does not compile was dropped, so a change to it would go unseen: ${error.message}`,
        [side]: placeOf(error),
      })),
  );
  return distinctBy(found, ({ message }) => message);
}

/** Some warnings say that the server reads the text differently. Adding or fixing such text changes access there. */
function differentReadings(versions: Both<PolicyVersion>): Uncertainty[] {
  const relevant = both((side) => {
    const { warnings, dropped, files } = versions[side];
    const covered = new Set([...dropped.map(({ code }) => code), ...HARMLESS_WARNINGS]);
    const skippedFiles = new Set(files.filter(({ skipped, part }) => skipped && !part).map(({ file }) => file));
    const byMessage = new Map<string, Diagnostic[]>();
    for (const warning of warnings.filter(({ code, file }) => !covered.has(code) && !skippedFiles.has(file))) {
      listIn(byMessage, `${ownerOf(warning, versions[side])} ${warning.message}`).push(warning);
    }
    return byMessage;
  });
  return SIDES.flatMap((side) =>
    [...relevant[side]]
      .filter(([key, warnings]) => warnings.length > (relevant[otherSide(side)].get(key)?.length ?? 0))
      .map(([, [warning]]) => ({
        message: `only the ${side} policy has text that the server may read differently than rolecast: ${warning.message}`,
        [side]: placeOf(warning),
      })),
  );
}

/** The name of the role or mapping that starts last before the warning. It stays the same when lines move. */
function ownerOf({ file, line, column }: Place, { model }: PolicyVersion): string {
  const earlier = [...model.roles, ...model.mappings].filter(
    ({ place }) => place.file === file && (place.line - line || place.column - column) <= 0,
  );
  earlier.sort((a, b) => a.place.line - b.place.line || a.place.column - b.place.column);
  return earlier.at(-1)?.name ?? "";
}

function placeOf({ file, line, column }: Place): Place {
  return { file, line, column };
}
