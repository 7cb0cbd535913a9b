import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["src/**/*.test.ts"],
    globalSetup: "src/testing/compile-pack.ts",
    setupFiles: "src/testing/page.ts",
    // The property tests take a few seconds, and far longer on a busy machine.
    testTimeout: 300_000,
  },
});
