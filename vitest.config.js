import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const built = (name) => fileURLToPath(new URL(`./dist/${name}.js`, import.meta.url));

export default defineConfig({
  // Tests import the built entry points, as users do.
  resolve: {
    alias: [
      { find: /^mytool$/, replacement: built("index") },
      { find: /^mytool\/(\w+)$/, replacement: built("$1") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
