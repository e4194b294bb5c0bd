// A snapshot whose specs have version 2 must be read whole by every later release. The files under 2/ are never edited.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, mytool } from "../support/cli.js";

const stored = (name: string) => join(import.meta.dirname, "2", name);

test("a snapshot with a shared class, a union of objects and a stream of rows is compared", () => {
  const cwd = folderWith({ "package.json": readFileSync(stored("plugin/package.json")) });
  cpSync(stored("plugin/build"), join(cwd, "dist/mytool"), { recursive: true });
  const compare = () => mytool(["compat", stored("snapshot.json"), "--json"], { cwd });
  expect(compare()).toEqual({ status: 0, stdout: "[]\n", stderr: "" });

  const edit = (id: string, from: string, to: string) => {
    const path = join(cwd, `dist/mytool/specs/shop/${id}.json`);
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(from, to));
  };
  edit("order", '"name":"town"', '"name":"city"');
  edit("order", '"kind":"duration"', '"kind":"date"');
  edit("total", '"key":"price"', '"key":"cost"');
  expect(JSON.parse(compare().stdout)).toEqual(
    expect.arrayContaining([
      { command: "shop order", kind: "removed-flag", message: "--town was removed." },
      { command: "shop order", kind: "narrowed-type", message: expect.stringContaining("--hold was duration") },
      { command: "shop total", kind: "narrowed-type", message: expect.stringContaining("a stream of {price") },
    ]),
  );
});
