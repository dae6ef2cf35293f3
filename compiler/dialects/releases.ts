// Chooses the tested release whose tables and switches a policy is compiled with.

import type { Place } from "../diagnostics.js";
import type { Dialect, Release } from "../model.js";
import type { Document } from "../sources/document.js";
import type { Report } from "../sources/report.js";
import { listOf } from "../sources/suggest.js";
import { recordedVersion } from "./cluster-file.js";

/** At most one release for each major version, oldest first. The last one is the default. */
const TESTED = {
  elasticsearch: { product: "Elasticsearch", releases: ["7.17", "8.19", "9.5"] },
  "search-guard-6": { product: "Search Guard", releases: ["6.8"] },
  "search-guard-7": { product: "Search Guard", releases: ["7.5"] },
  opensearch: { product: "OpenSearch", releases: ["2.19", "3.4"] },
} as const;

export type ReleaseName<D extends Dialect> = (typeof TESTED)[D]["releases"][number];

export interface ReleaseOptions {
  readonly release?: string;
  /** The files come from a cluster that runs another release, as in the preview of an upgrade. */
  readonly isFromOtherRelease?: boolean;
}

export interface ChosenRelease {
  readonly release: Release;
  /** The minor version that was asked for, which may be an untested one. */
  readonly minor: number;
  /** Whether the built-in roles in an export are those of this release, and so replace our tables. */
  readonly trustsExport: boolean;
}

const VERSION = /^v?(\d+)(?:\.(\d+)(?:[.-][\w.+-]+)?)?$/;

/** The option wins over the version in the files. `start` is where a problem with the option is reported. */
export function chooseRelease(
  dialect: Dialect,
  documents: readonly Document[],
  options: ReleaseOptions,
  start: Place,
  report: Report,
): ChosenRelease | undefined {
  const { product, releases } = TESTED[dialect];
  // Search Guard runs on Elasticsearch, whose version says little about the plugin's.
  const recorded = product === "Search Guard" ? undefined : recordedVersion(documents, report);
  const asked = options.release === undefined ? recorded : { text: options.release, place: start };
  const { text: version, place } = asked ?? { text: releases[releases.length - 1], place: start };

  const name = testedRelease(dialect, version);
  if (name === undefined) {
    const message = `rolecast does not support ${product} \`${version}\``;
    const help = `choose ${listOf(releases)} with \`--release\` or the \`release\` option`;
    report.error(place, "unknown-release", message, help);
    return undefined;
  }

  const label = `${product} ${name}`;
  const minor = minorOf(version);
  if (minor !== minorOf(name)) {
    const message = `${product} \`${version}\` has not been tested, so rolecast answers as ${label} would`;
    report.warn(place, "untested-release", message, "check important answers on the cluster itself");
  }
  const isFromOtherRelease =
    options.isFromOtherRelease ?? (recorded !== undefined && testedRelease(dialect, recorded.text) !== name);
  const source = options.release !== undefined ? "option" : recorded ? "files" : "default";
  return { release: { name, label, source }, minor: minor ?? minorOf(name) ?? 0, trustsExport: !isFromOtherRelease };
}

function testedRelease(dialect: Dialect, version: string): string | undefined {
  const major = VERSION.exec(version)?.[1];
  return TESTED[dialect].releases.find((name) => name.startsWith(`${major}.`));
}

function minorOf(version: string): number | undefined {
  const minor = VERSION.exec(version)?.[2];
  return minor === undefined ? undefined : Number(minor);
}
