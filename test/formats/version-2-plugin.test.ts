// A plugin whose specs have version 2 must run in every later release. The files under 2/ are never edited.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mytool } from "../support/cli.js";

const STORED = join(import.meta.dirname, "2/plugin");

test("a built plugin with a shared class, a union of objects and a stream of rows runs", () => {
  const folder = folderWith({ "package.json": readFileSync(join(STORED, "package.json")) });
  cpSync(join(STORED, "build"), join(folder, "dist/mytool"), { recursive: true });
  const env = { XDG_DATA_HOME: folderWith() };
  const run = (line: string, input?: string) => mytool(line.split(" "), { env, input });
  expect(mytool(["plugins", "link", folder], { env }).status).toBe(0);

  const order = run("shop --town Lyon order tea -vv --kind pickup --hold 1h --json");
  const delivery = { kind: "pickup", hold: 3_600_000 };
  expect(JSON.parse(order.stdout)).toEqual({ item: "tea", delivery, town: "Lyon", verbose: 2 });
  expect(order.stderr).toBe("opening Lyon\n");
  expect(run("shop order TEA --kind post --address here")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("^[a-z]+$"),
  });
  expect(run("shop total", "price\n1\n2\n").stdout).toBe("3\n");
  expect(run("shop hello").stdout).toBe("hello\n");
});
