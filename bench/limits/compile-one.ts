// Compiles and loads one case of `cases.ts`, and prints what that cost as JSON. Arguments: its name, and a size if it grows.

import { loadPolicy } from "rolecast";
import { compile, PolicyError, type PolicyFiles } from "rolecast/compiler";
import { GROWTH, LIMITS } from "./cases.js";

export interface Cost {
  /** Processor time, which a busy machine distorts less than the clock's. */
  readonly seconds: number;
  /** The peak of the whole process. */
  readonly megabytes: number;
  readonly refusal?: string;
}

function refusalOf(files: PolicyFiles): string | undefined {
  try {
    loadPolicy(compile(files, { dialect: "elasticsearch" }).bytecode);
    return undefined;
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
    return error.diagnostics.map(({ message }) => message).join("; ");
  }
}

const [name, size] = process.argv.slice(2);
const files = size === undefined ? LIMITS[name].files() : GROWTH[name](Number(size));
const before = process.cpuUsage();
const refusal = refusalOf(files);
const { user, system } = process.cpuUsage(before);
const cost: Cost = { seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS / 1024, refusal };
console.log(JSON.stringify(cost));
