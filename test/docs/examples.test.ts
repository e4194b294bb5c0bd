// The build checks that each command's examples parse. Here the first of each is run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT, shell } from "../support/cli.js";

const manifest = JSON.parse(readFileSync(join(ROOT, "oclif.manifest.json"), "utf8"));
const specs = Object.values<any>(manifest.commands).map(({ spec }) => spec);

/** What an example takes for granted. */
const BEFORE: Record<string, string> = {
  build: "mytool init my-plugin && cd my-plugin",
  "plugins link": "mytool init my-plugin",
  "plugins install":
    "mytool init my-plugin && cd my-plugin && mytool build && npm pkg delete scripts dependencies && npm pack --silent && mv *.tgz ../my-plugin-1.0.0.tgz && cd ..",
  "plugins uninstall": "mytool init my-plugin && mytool plugins link my-plugin",
};

// The form serves until it is stopped, and opens a browser: test/framework/frontends/form starts it.
test.each(specs.filter(({ id }) => id !== "gui").map((spec) => [spec.id, spec]))("%s", (id, { examples }) => {
  const files = {
    "package.json": "{}",
    "node_modules/a": "",
    "parcels.ts": readFileSync(join(ROOT, "examples/parcels.ts")),
  };
  const cwd = join(
    folderWith(Object.fromEntries(Object.entries(files).map(([path, text]) => [`work/${path}`, text]))),
    "work",
  );
  const script = ["set -e -o pipefail", BEFORE[id] ?? "", ...examples[0].lines].join("\n");
  const { status, stderr } = shell(script, { cwd, input: "", env: { XDG_DATA_HOME: folderWith() } });
  expect(examples[0].lines.join()).toContain(`mytool ${id}`);
  expect(status, stderr).toBe(0);
});
