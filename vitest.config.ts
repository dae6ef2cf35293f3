import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    testTimeout: 120_000,
    // The built package is tested as Node runs it, not as Vite would rewrite it.
    server: { deps: { external: [/\/dist\//] } },
  },
});
