// The copies of mytool's run time that authors' builds carry. They are bundled once, with mytool, and then only copied.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { readPackage } from "../../runtime/program/package.js";
import { listFiles } from "../../util/files.js";
import { updateFolder, type Files } from "../../util/update-folder.js";
import { keepEagerCodeTogether, requireBuiltIns } from "./bundle-plugins.js";
import { bundle, bundleModules, type Bundle } from "./bundle.js";
import { keepLazyExports } from "./keep-lazy-exports.js";

/** `oclif` runs a plugin inside a stock oclif CLI; `cli` is the whole of an own CLI but its author's commands. */
export type RuntimeKind = "oclif" | "cli";

/** By path from a build folder. */
export function readRuntime(home: string, kind: RuntimeKind): Files {
  const folder = join(home, "dist/runtime", kind);
  return new Map(listFiles(folder).map((path) => [path, readFileSync(join(folder, path))]));
}

/** @param commandSources - The framework's commands that an own CLI gets. */
export async function writeRuntimes(home: string, commandSources: readonly string[]): Promise<void> {
  const folder = join(home, "dist/runtime");
  const plugins = [trimPackages(), requireBuiltIns(), keepLazyExports()];
  const options: BuildOptions = {
    external: ["@oclif/core"],
    plugins,
    minify: true,
    sourcemap: false,
    legalComments: "none",
  };
  // Each by itself, so that nothing on the way to a plain command is split into chunks for the others' sake.
  const bundleEntry = (name: string, source: string): Promise<Bundle> =>
    bundle(home, folder, {
      ...options,
      plugins: [...plugins, keepEagerCodeTogether(join(home, source))],
      entryPoints: { [`runtime/${name}`]: source },
      chunkNames: "runtime/[hash]",
    });
  const [ora, oclif, cli, commands] = await Promise.all([
    bundle(home, folder, { ...options, entryPoints: { "runtime/ora": "ora" } }),
    bundleEntry("oclif", "./src/oclif.ts"),
    bundleEntry("cli", "./src/entry/own-cli.ts"),
    bundleModules(home, folder, commandSources, options),
  ]);
  for (const [kind, parts] of Object.entries({ oclif: [ora, oclif], cli: [ora, cli, commands] })) {
    const licences = gatherLicences(
      home,
      parts.flatMap(({ inputs }) => inputs),
    );
    const files = new Map([...parts.flatMap(({ files }) => [...files]), ["runtime/LICENSES.txt", licences]]);
    updateFolder(join(folder, kind), files);
  }
}

function trimPackages(): Plugin {
  return {
    name: "trim-packages",
    setup(build) {
      // ora is loaded by `require`, for which the bundler makes no chunk.
      build.onResolve({ filter: /^ora$/ }, ({ kind }) =>
        kind === "require-call" ? { path: "../runtime/ora.mjs", external: true } : undefined,
      );
      // No prompt opens an editor, and inquirer's brings the tables of every text encoding.
      build.onResolve({ filter: /^@inquirer\/editor$/ }, ({ path }) => ({ path, namespace: "left-out" }));
      build.onLoad({ filter: /^/, namespace: "left-out" }, () => ({ contents: "export default undefined;" }));
    },
  };
}

/** The notices that must go with the copied code. A text that several packages share is given once. */
function gatherLicences(home: string, inputs: readonly string[]): string {
  const packages = inputs.flatMap((path) => /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? []);
  const byText = new Map<string, string[]>();
  for (const folder of new Set([home, ...packages.sort()])) {
    const { name = folder, license } = readPackage(folder) as { name?: string; license?: string };
    const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
    const text = file === undefined ? `Licence: ${license}` : readFileSync(join(folder, file), "utf8").trim();
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return [...byText].map(([text, names]) => `## ${names.join(", ")}\n\n${text}\n`).join("\n");
}
