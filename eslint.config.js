import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const forbidImports = (regex, message) => ({ "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] });

/**
 * The framework's layers, lowest first, each with its own folders in the same order. Code imports only from its own
 * folder and from those before it.
 */
export const LAYERS = {
  api: [],
  util: [],
  spec: [],
  runtime: ["program", "bind", "streams", "render", "help", "run"],
  oclif: [],
  compiler: ["extract", "emit", "build"],
  plugins: [],
  reports: ["schema", "reference", "compat"],
  frontends: ["history", "completion", "prompts", "child", "form", "mcp", "testing"],
  commands: [],
};

const forbidLater = (parent, order) =>
  order.slice(0, -1).map((name, index) => ({
    target: `${parent}/${name}`,
    from: order.slice(index + 1).map((later) => `${parent}/${later}`),
    message: `In ${parent}, imports follow this order: ${order.join(", ")}.`,
  }));

const LAYER_ZONES = [
  ...forbidLater("src/framework", Object.keys(LAYERS)),
  ...Object.entries(LAYERS).flatMap(([layer, folders]) => forbidLater(`src/framework/${layer}`, folders)),
  {
    target: ["src/entry", "src/*.ts", "src/framework/reports", "src/framework/frontends", "src/framework/plugins/*.ts"],
    from: "src/framework/compiler",
    message: "Run-time code never imports the compiler. Only the framework's commands and the scaffolds do.",
  },
  {
    target: "src/framework",
    from: ["src/lib", "src/entry", "src/commands"],
    message: "The framework imports neither a library nor an entry point. They are passed in: see Services.",
  },
];

export default defineConfig(
  { ignores: ["**/dist", "native/*/build", "docs/api", "test/formats/*/", "test/release/*/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "no-control-regex": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones: LAYER_ZONES }],
      "max-lines": ["error", 400],
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-member-access": "error",
    },
  },
  {
    files: ["src/lib/**"],
    rules: forbidImports(
      "(^|/)(framework|commands)/|^(\\.\\./){2,}(index|oclif|testing)\\.js$|^mytool/",
      'A library uses only what "mytool" offers a plugin author.',
    ),
  },
  {
    files: ["src/framework/**"],
    rules: forbidImports(
      "^(\\.\\./)+lib/|^mytool(/|$)",
      "The framework imports neither a library nor its own entry points.",
    ),
  },
  {
    files: ["bin/*.js", "examples/*/bin/*.cjs"],
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-explicit-any": "off" },
  },
);
