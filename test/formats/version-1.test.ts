// What a release stored must open in every later one. The files under 1/ are never edited.
import { chmodSync, cpSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { openHistory } from "../../src/framework/frontends/history/history.js";
import { folderWith, mytool } from "../support/cli.js";

const stored = (name: string) => join(import.meta.dirname, "1", name);

function restorePlugin() {
  const folder = folderWith({ "package.json": readFileSync(stored("plugin/package.json")) });
  cpSync(stored("plugin/build"), join(folder, "dist/mytool"), { recursive: true });
  return folder;
}

test("a built plugin runs", () => {
  const env = { XDG_DATA_HOME: folderWith() };
  const run = (line: string, more = {}) => mytool(line.split(" "), { env: { ...env, ...more } });
  expect(mytool(["plugins", "link", restorePlugin()], { env }).status).toBe(0);

  const order = run("shop buy tea -s fast --label a=1 --to.city Oslo --json", { COUNT: "2" });
  expect(JSON.parse(order.stdout)).toEqual({
    item: "tea",
    count: 2,
    speed: "fast",
    label: { a: "1" },
    to: { city: "Oslo" },
  });
  expect(order.stderr).toBe("ordering\n");
  expect(run("shop order tea -c 13").stderr).toContain("it is unlucky.");
  expect(run("shop order moon").status).toBe(2);
});

test("a snapshot is compared", () => {
  expect(mytool(["compat", stored("snapshot.json"), "--project", restorePlugin()]).status).toBe(0);
  expect(mytool(["compat", stored("snapshot.json")], { cwd: folderWith() })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("shop order"),
  });
});

test("history is offered again", () => {
  const state = folderWith({ "mytool/history/commands.json": readFileSync(stored("history.json")) });
  const spec = JSON.parse(readFileSync(stored("plugin/build/specs/shop/order.json"), "utf8"));
  const [run] = openHistory({ words: ["mytool"] }, { XDG_STATE_HOME: state }).list(spec);
  expect(Object.fromEntries(run.answers)).toEqual({ item: ["tea"], label: ["a=1", "b=2"] });
});

test("a sync status file spares the scan", () => {
  const sides = ["source", "destination"];
  const files = sides.flatMap((side) => [
    [`${side}/a.txt`, "a"],
    [`${side}/sub/é.txt`, "bb"],
  ]);
  const cwd = folderWith({ ...Object.fromEntries(files), "destination/unseen": "" });
  for (const path of sides.flatMap((side) => ["a.txt", "sub/é.txt", "sub"].map((name) => join(cwd, side, name)))) {
    chmodSync(path, path.endsWith("sub") ? 0o755 : 0o644);
    utimesSync(path, 1_700_000_000, 1_700_000_000);
  }
  // The file is bound to its pair's paths, and ends in a checksum of all before it.
  const body = readFileSync(stored("sync-status"), "utf8")
    .replaceAll("/pair/", `${cwd}/`)
    .replace(/crc32 .*\n$/, "");
  writeFileSync(join(cwd, "status"), `${body}crc32 ${crc32(body).toString(16).padStart(8, "0")}\n`);

  // A scan would find the extra file, and delete it.
  expect(mytool(["sync", ...sides, "--file-date", "status", "--json"], { cwd })).toEqual({
    status: 0,
    stdout: "[]\n",
    stderr: "",
  });
});
