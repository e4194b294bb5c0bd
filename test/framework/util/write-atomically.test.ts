import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { writeFileAtomically } from "mytool";
import { expect, test } from "vitest";
import { folderWith } from "../../support/cli.js";

test("a replaced file keeps its mode, even under the longest name", async () => {
  const name = "n".repeat(255);
  const path = join(folderWith({ [name]: "old" }), name);
  chmodSync(path, 0o751);
  await writeFileAtomically(path, "new");
  expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["new", 0o751]);
});

test("a failure leaves the old file whole, and nothing else", async () => {
  const folder = folderWith({ file: "old" });
  const writing = writeFileAtomically(join(folder, "file"), async (file) => {
    await file.write("part");
    throw new Error("stopped");
  });
  await expect(writing).rejects.toThrow("stopped");
  expect([readdirSync(folder), readFileSync(join(folder, "file"), "utf8")]).toEqual([["file"], "old"]);
});

test.each(["there", "not-yet"])("a link is written through, to a file that is %s", async (name) => {
  const folder = folderWith({ "inner/there": "old" });
  symlinkSync(name, join(folder, "inner/near"));
  symlinkSync(join(folder, "inner/near"), join(folder, "far"));
  await writeFileAtomically(join(folder, "far"), "new");
  expect([lstatSync(join(folder, "far")).isSymbolicLink(), readFileSync(join(folder, "inner", name), "utf8")]).toEqual([
    true,
    "new",
  ]);
});
