import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { defineConfig } from "vitest/config";

const built = (name) => fileURLToPath(new URL(`./dist/${name}.js`, import.meta.url));

/** Vite compiles neither standard decorators, which Node cannot run, nor `.cts` files. */
const compileWithEsbuild = {
  name: "compile-with-esbuild",
  enforce: "pre",
  transform(code, id) {
    const [sourcefile] = id.split("?");
    if (!sourcefile.endsWith(".cts") && !(sourcefile.endsWith(".ts") && /^ *@\w+\(/m.test(code))) return undefined;
    return transform(code, { loader: "ts", target: "node20", sourcefile, sourcemap: "external" });
  },
};

/**
 * These files share a process on each core, since each would otherwise load and warm up the type checker. They must
 * leave no global changed, and cannot use `vi.mock`, nor a support module that makes a folder as it loads.
 */
const SHARING_A_PROCESS = [
  "test/examples/*.test.ts",
  "test/framework/{compiler,oclif,plugins,reports,runtime,spec,util}/**/*.test.ts",
  "test/framework/frontends/{form/results,testing}/*.test.ts",
  "test/framework/frontends/*/{completion,fields,interview,questions,results}.test.ts",
];

/** These drive a real browser or terminal, where a click or a key can land as the screen changes. They get a second try. */
const ON_A_SCREEN = [
  "test/framework/frontends/form/page/*.test.ts",
  "test/framework/frontends/{completion/shells,prompts/terminal}.test.ts",
];

/** These take minutes and need the npm registry, so each has a script of its own, such as `npm run test:install`. */
const SLOW_SUITES = ["install", "windows"];

const project = (name, options) => ({
  plugins: [compileWithEsbuild],
  // Tests import the built entry points, as users do.
  resolve: {
    alias: [
      { find: /^mytool$/, replacement: built("index") },
      { find: /^mytool\/(\w+)$/, replacement: built("$1") },
    ],
  },
  test: {
    name,
    setupFiles: ["test/support/setup.ts"],
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 300_000,
    ...options,
  },
});

export default defineConfig(({ mode }) => ({
  plugins: [compileWithEsbuild],
  test: {
    projects: SLOW_SUITES.includes(mode)
      ? [project(mode, { include: [`test/${mode}/**/*.test.ts`] })]
      : [
          project("apart", {
            include: ["test/**/*.test.ts"],
            exclude: ["**/node_modules/**", `test/{${SLOW_SUITES}}/**`, ...SHARING_A_PROCESS, ...ON_A_SCREEN],
          }),
          project("screen", { include: ON_A_SCREEN, retry: 1 }),
          project("shared", { include: SHARING_A_PROCESS, isolate: false }),
        ],
    globalSetup: ["test/support/shared-folder.ts"],
    // The default leaves one core idle, which on two cores is half of them.
    maxWorkers: "100%",
    // For `npm run coverage`, which adds what ran from dist/ to this report.
    coverage: {
      provider: "custom",
      customProviderModule: "scripts/coverage-provider.js",
      include: ["src/**/*.{ts,tsx,cts}"],
      exclude: ["**/*.d.ts"],
      reporter: ["json"],
      reportOnFailure: true,
    },
  },
}));
