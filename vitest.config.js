import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const built = (name) => fileURLToPath(new URL(`./dist/${name}.js`, import.meta.url));

export default defineConfig(({ mode }) => ({
  // Tests import the built entry points, as users do.
  resolve: {
    alias: [
      { find: /^mytool$/, replacement: built("index") },
      { find: /^mytool\/(\w+)$/, replacement: built("$1") },
    ],
  },
  test: {
    // The install tests take minutes and need the npm registry, so only `npm run test:install` runs them.
    include: [mode === "install" ? "test/install/**/*.test.ts" : "test/**/*.test.ts"],
    exclude: ["**/node_modules/**", ...(mode === "install" ? [] : ["test/install/**"])],
    setupFiles: ["test/support/setup.ts"],
    server: { deps: { external: [/\/dist\//] } },
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
