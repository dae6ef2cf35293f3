import { defineConfig } from "vitest/config";

/** By `--mode`. `npm test` needs only Node, so the tests of other hosts stand apart. */
const SUITES = {
  test: { include: ["tests/**/*.test.ts"], exclude: ["tests/hosts/**", "**/node_modules/**"] },
  fuzz: { include: ["tests/**/*.fuzz.test.ts"] },
  hosts: { include: ["tests/hosts/*.test.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
};

export default defineConfig(({ mode }) => ({
  test: {
    testTimeout: 120_000,
    // The built package is tested as Node runs it, not as Vite would rewrite it.
    server: { deps: { external: [/\/dist\//] } },
    ...SUITES[mode],
  },
}));
