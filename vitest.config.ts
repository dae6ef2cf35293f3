import { defineConfig } from "vitest/config";

/**
 * By `--mode`. `npm test` needs only Node, so the tests of other hosts stand apart.
 * Its files share a process, so that the package is loaded and warmed up only once.
 */
const SUITES = {
  test: { include: ["tests/**/*.test.ts"], exclude: ["tests/hosts/**", "**/node_modules/**"], isolate: false },
  fuzz: { include: ["tests/**/*.fuzz.test.ts"] },
  hosts: { include: ["tests/hosts/*.test.ts"], testTimeout: 600_000, hookTimeout: 600_000 },
};

export default defineConfig(({ mode }) => ({
  test: {
    testTimeout: 120_000,
    globalSetup: "tests/support/scratch.ts",
    // The built package is tested as Node runs it, not as Vite would rewrite it.
    server: { deps: { external: [/\/dist\//] } },
    ...SUITES[mode],
  },
}));
