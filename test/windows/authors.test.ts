// Writing, building and running commands on Windows.
import { cpSync, existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { build, write } from "../framework/compiler/build/support.js";
import { sourceOf, succeed } from "../framework/plugins/fixtures.js";
import { folderWith } from "../support/cli.js";
import { INSTALL, newWindowsUser, toHostPath } from "./wine.js";

const PRICE = `import { readFileSync } from "node:fs";
import { read } from "mytool/columns";
import { RATE } from "@/rate.js";
/**
 * Adds up a column, with tax.
 * @param file - The table.
 * @command shop total
 */
export async function total(file: string) {
  let sum = 0;
  for await (const row of read(file)) sum += Number(row.net);
  return sum * RATE + readFileSync(new URL("./unit.txt", import.meta.url), "utf8");
}`.replaceAll("\n", "\r\n");

const SOURCES = {
  "tsconfig.json": { compilerOptions: { module: "nodenext", paths: { "@/*": ["./src/*"] } } },
  "src/deep/price.ts": PRICE,
  "src/deep/unit.txt": " EUR",
  "src/rate.ts": "export const RATE = 2;",
};
const TABLE = { "sales.csv": "item,net\r\na,1\r\nb,2\r\n" };

test("run builds a file, keeps the build in the user's cache, and sees an edit to an import", () => {
  const { mytool, folder, hostFolder } = newWindowsUser({ ...SOURCES, ...TABLE });
  const argv = ["run", `${folder}\\src\\deep\\price.ts`, "shop", "total"];
  expect(mytool([...argv, "sales.csv"])).toEqual({ status: 0, stdout: "6 EUR\n", stderr: "" });
  expect(existsSync(join(hostFolder, "AppData/mytool"))).toBe(true);
  write(hostFolder, { "src/rate.ts": "export const RATE = 10;" });
  expect(mytool([...argv, "sales.csv"]).stdout).toBe("30 EUR\n");
  expect(mytool(argv).stderr).toContain(`See "mytool run '${folder}\\src\\deep\\price.ts' shop total --help"`);
});

describe("a plugin", () => {
  const { mytool, node, read, hostFolder } = newWindowsUser(TABLE);
  const root = join(hostFolder, "my plugins/shop");
  beforeAll(() => {
    expect(succeed(mytool(["init", "my plugins\\shop"])).stdout).toContain("cd 'my plugins\\shop'\n");
    write(root, SOURCES);
    expect(mytool(["build", "my plugins\\shop"])).toMatchObject({ status: 0, stderr: "" });
  });

  test("is built to the same committed files as on Linux", async () => {
    expect(read("my plugins/shop/src/commands/shop/total.ts")).toContain("from src/deep/price.ts");
    // Wine's drive lies inside node_modules, where the bundler on Linux reads no tsconfig.
    const copy = join(folderWith(), "shop");
    cpSync(root, copy, { recursive: true });
    expect((await build(copy, { check: true })).changed).toEqual([]);
  });

  test("runs in a stock oclif CLI", () => {
    const oclif = { topicSeparator: " ", plugins: ["shop"] };
    write(hostFolder, {
      "stock/package.json": { name: "stock", version: "1.0.0", dependencies: { shop: "*" }, oclif },
      "stock/run.js": 'require("@oclif/core").execute({ dir: __dirname });',
    });
    cpSync(root, join(hostFolder, "stock/node_modules/shop"), { recursive: true });
    symlinkSync(toHostPath(INSTALL), join(hostFolder, "node_modules"));
    expect(node(["stock\\run.js", "shop", "total", "sales.csv"])).toEqual({ status: 0, stdout: "6 EUR\n", stderr: "" });
  });

  test("is linked, runs, goes stale, and is removed", () => {
    expect(mytool(["plugins", "link", "my plugins\\shop"]).stdout).toBe("Linked shop 0.1.0: shop hello, shop total\n");
    expect(mytool(["shop", "total", "sales.csv"])).toEqual({ status: 0, stdout: "6 EUR\n", stderr: "" });
    write(root, { "src/more.ts": sourceOf("shop", "shop more") });
    expect(mytool(["shop", "hello", "Ada"])).toMatchObject({
      stdout: "Hello, Ada!\n",
      stderr: expect.stringContaining("newer than its build"),
    });
    expect(mytool(["plugins", "uninstall", ".\\my plugins\\shop"]).stdout).toBe("Removed shop\n");
    expect(mytool(["shop", "hello", "Ada"]).status).toBe(2);
  });
});

test("a plugin that was built on Linux is installed by the npm in Program Files, and removed", async () => {
  const pack = { name: "hail", version: "1.0.0", files: ["dist"], oclif: { commands: "./dist/commands" } };
  const { mytool, hostFolder } = newWindowsUser({
    "source/package.json": { ...pack, peerDependencies: { mytool: "*" } },
    "source/src/a.ts": sourceOf("hail", "hail"),
  });
  await build(join(hostFolder, "source"));
  for (const name of ["package.json", "dist"])
    cpSync(join(hostFolder, "source", name), join(hostFolder, "built", name), { recursive: true });
  expect(succeed(mytool(["plugins", "install", ".\\built"])).stdout).toBe("Installed hail 1.0.0: hail\n");
  expect(mytool(["hail"])).toEqual({ status: 0, stdout: "hail: hail\n", stderr: "" });
  succeed(mytool(["plugins", "uninstall", "hail"]));
  expect(readdirSync(join(hostFolder, "AppData/mytool/tarballs"))).toEqual([]);
});

test("a hand-written oclif plugin is linked, and runs", () => {
  const { mytool, hostFolder } = newWindowsUser({
    "hail/package.json": { name: "hail", version: "1.0.0", oclif: { commands: "./lib" } },
    "hail/lib/ship/hail.js": `const { Command } = require("@oclif/core");
      module.exports = class extends Command { async run() { await this.parse(); this.log("Ahoy"); } };`,
  });
  symlinkSync(toHostPath(INSTALL), join(hostFolder, "node_modules"));
  expect(succeed(mytool(["plugins", "link", "hail"])).stdout).toBe("Linked hail 1.0.0: ship hail\n");
  expect(mytool(["ship", "hail"])).toEqual({ status: 0, stdout: "Ahoy\n", stderr: "" });
});

test("an own CLI is made, built and run", () => {
  const { mytool, node, hostFolder } = newWindowsUser(TABLE);
  succeed(mytool(["init", "till", "--cli", "till"]));
  write(join(hostFolder, "till"), SOURCES);
  expect(mytool(["build"], { cwd: "till" })).toMatchObject({ status: 0, stderr: "" });
  const till = (...argv: string[]) => node(["till\\bin\\run.cjs", ...argv]);
  expect(till("hello", "Zoé", "--loud")).toEqual({ status: 0, stdout: "HELLO, ZOÉ!\n", stderr: "" });
  expect(till("shop", "total", "sales.csv").stdout).toBe("6 EUR\n");
  expect(till("hello")).toMatchObject({ status: 2, stderr: expect.stringContaining("till hello --help") });
});
