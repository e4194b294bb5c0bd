import { join } from "node:path";
import { hasBeenUpdated } from "mytool/sync";
import { expect, it } from "vitest";
import { folderWith, mytool } from "../../support/cli.js";
import { PAST, write } from "./support/trees.js";

it.each([
  [undefined, 0, "new"],
  ["longer", 0, "size"],
  ["text", -10, "date"],
  ["next", 0, "content"],
  ["next", 10, "content"],
  ["text", 10, null],
  ["text", -0.001, null],
  ["text", -(PAST % 2), null],
])("a copy that holds %j and is %f s later: %s", async (content, later, reason) => {
  const folder = folderWith();
  write(folder, { source: "text" });
  if (content !== undefined) write(folder, { copy: content }, PAST + later);
  expect(await hasBeenUpdated(join(folder, "source"), join(folder, "copy"))).toEqual({
    updated: reason !== null,
    reason,
  });
});

it("answers on the command line, and refuses what is not a file", () => {
  const cwd = folderWith({ source: "text" });
  const check = (...words: string[]) => mytool(["has-been-updated", ...words], { cwd });
  expect(check("source", "copy")).toEqual({ status: 0, stdout: "updated: true\nreason: new\n", stderr: "" });
  expect(check("missing", "source")).toMatchObject({ status: 1, stderr: expect.stringContaining("does not exist") });
  expect(check("source", ".")).toMatchObject({ status: 1, stderr: expect.stringContaining("not a regular file") });
});
