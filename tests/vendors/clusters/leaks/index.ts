// The leak test. See README.md.

import { loadPolicy } from "rolecast";
import { createGateway } from "rolecast/gateway";
import { Report } from "../report.js";
import { checkChangingIndices } from "./changing-indices.js";
import { compareWithServer } from "./compare.js";
import { hunt } from "./hunt.js";
import { FIXES, libraryWithout } from "./removed-fixes.js";

const LIBRARY = { loadPolicy, createGateway };
const seed = Number(process.env.LEAK_SEED ?? 1);
const requestCount = Number(process.env.LEAK_REQUESTS ?? 20_000);

export async function testLeaks(server, show) {
  const report = new Report();
  const { leaks, sent } = await hunt(server, LIBRARY, { seed, requestCount, count: (what) => report.count(what) });
  for (const { kind, user, request, answer, other } of leaks) {
    report.fail(`${kind}, for ${user ?? "one of the users"}`, JSON.stringify(request), answer?.text, other?.text ?? "");
  }
  show(report, `(${sent} requests, seed ${seed})`);
}

export async function testRemovedFixes(server, show) {
  for (const fix of FIXES.filter(({ only = server.dialect }) => only === server.dialect)) {
    const report = new Report();
    const isWanted = ({ kind }) => fix.finds.test(kind);
    const { leaks, sent } = await hunt(server, await libraryWithout(fix), { seed, requestCount, isWanted });
    if (leaks.some(isWanted)) report.count(`found a leak within ${sent} requests without ${fix.name}`);
    else report.fail(`found no leak without ${fix.name}`);
    // Each may take minutes, so it is shown at once.
    show(report);
  }
}

export async function testRestrictions(server, show) {
  const report = new Report();
  await compareWithServer(server, LIBRARY, { seed, requestCount: Math.ceil(requestCount / 10) }, report);
  await checkChangingIndices(server, LIBRARY, report);
  show(report);
}
