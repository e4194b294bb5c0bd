// Packing and unpacking. Injecting into Node takes many seconds, so test/install/executable.test.ts does that.
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { checkExecutable } from "../../../../src/framework/compiler/build/build-executable.js";
import { writeLauncher } from "../../../../src/framework/plugins/init/scaffold.js";
import { packProgram } from "../../../../src/framework/runtime/program/pack-program.js";
import { prepareProgram } from "../../../../src/framework/runtime/program/unpack-program.js";
import { BIN, folderWith, run } from "../../../support/cli.js";
import { CLI, PLUGIN, read, writePackage } from "./support.js";

const argv = [...process.argv];
afterEach(() => {
  process.argv = [...argv];
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** Installed as pnpm does it: `a` needs another version of `b` than the program. */
function writeProgram(): string {
  const store = (name: string, version: string) => `node_modules/.pnpm/${name}${version}/node_modules/${name}`;
  const root = writePackage(
    {
      ...CLI,
      files: ["./templates/", "!templates/*.bak"],
      dependencies: { a: "1", b: "1" },
      devDependencies: { c: "1" },
    },
    {
      "run.cjs": 'console.log(require("a"), require("b"));',
      "dist/mytool/index.json": "{}",
      "templates/page.html": "page",
      "templates/page.bak": "",
      ".env": "secret",
      [`${store("a", "1")}/package.json`]: { dependencies: { b: "2" } },
      [`${store("a", "1")}/index.js`]: 'module.exports = require("b");',
      ...Object.fromEntries(
        ["1", "2"].flatMap((version) => [
          [`${store("b", version)}/package.json`, {}],
          [`${store("b", version)}/index.js`, `module.exports = "b${version}";`],
        ]),
      ),
    },
  );
  const links = {
    "node_modules/a": store("a", "1"),
    "node_modules/b": store("b", "1"),
    [`${dirname(store("a", "1"))}/b`]: store("b", "2"),
  };
  for (const [link, target] of Object.entries(links)) symlinkSync(join(root, target), join(root, link));
  return root;
}

test("a program is unpacked once, with its listed files and each dependency at its own version", () => {
  const { program, ...packed } = packProgram(writeProgram());
  const own = packed.files.map(([path]) => path).filter((path) => !path.startsWith("node_modules"));
  expect(own).toEqual(["package.json", "run.cjs", "dist/mytool/index.json", "templates/page.html"]);

  vi.stubEnv("XDG_CACHE_HOME", folderWith());
  const onExit = vi.spyOn(process, "on").mockReturnThis();
  const readFiles = vi.fn(() => packed);
  const script = prepareProgram(program, readFiles);
  expect(run(process.execPath, [script]).stdout).toBe("b2 b1\n");
  expect([prepareProgram(program, readFiles), readFiles.mock.calls.length]).toEqual([script, 1]);

  rmSync(join(dirname(script), "templates"), { recursive: true });
  onExit.mock.calls[0]![1](1);
  expect(read(dirname(script), "templates/page.html"), "a failed run mends the folder").toBe("page");

  process.argv = ["shop", "shop", script, "gui"];
  expect([prepareProgram(program, readFiles), process.argv]).toEqual([script, ["shop", script, "gui"]]);
});

test("with no cache to write, it is unpacked for the one run", () => {
  const { program, ...packed } = packProgram(writeProgram());
  vi.stubEnv("XDG_CACHE_HOME", "/dev/null");
  const onExit = vi.spyOn(process, "on").mockReturnThis();
  const script = prepareProgram(program, () => packed);
  expect(existsSync(script)).toBe(true);
  onExit.mock.calls[0]![1](0);
  expect(existsSync(script)).toBe(false);
});

test("what cannot or must not be made is refused", () => {
  const root = writePackage({ ...CLI, dependencies: { absent: "1" } }, { notes: "mine" });
  mkdirSync(join(root, "out"));
  expect(() => packProgram(root)).toThrow("absent is not installed");
  for (const name of ["notes", "out"])
    expect(() => checkExecutable(root, join(root, name))).toThrow("not an executable that mytool made");
  expect(() => checkExecutable(writePackage(PLUGIN, {}), "new")).toThrow("Only a program of your own");
  expect(readdirSync(root)).toContain("notes");
});

test("mytool and an own CLI refuse the same versions of Node, in the same line", () => {
  const folder = folderWith({ "bin/own.cjs": writeLauncher("mytool") });
  for (const version of ["18.20.0", "20.18.3", "21.7.3", "22.12.0"]) {
    const pretend = `Object.defineProperty(process.versions, "node", { value: "${version}" }); require(process.argv[1]);`;
    for (const script of [BIN, join(folder, "bin/own.cjs")])
      expect(run(process.execPath, ["-e", pretend, script])).toEqual({
        status: 1,
        stdout: "",
        stderr: `mytool needs Node 20.19 or a later 20.x, or Node 22.13 or later. This is Node ${version}.\n`,
      });
  }
});
