import * as fs from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { exploreFolder, synchronizeFolder, type SyncOptions } from "mytool/sync";
import { expect, it } from "vitest";
import { ListCommand } from "../../../src/lib/sync/explore-folder.js";
import { makePair, PAST, raw, read, readWithAttributes, setTime, write } from "./support/trees.js";

// Few names, so that changes meet: one becomes a folder, a file or a link by turns.
const name = fc.constantFrom("a", "A", "a.b", "a-", "b", "\xff", "\xc3\xa9\n");
const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join("/"));
const change = fc.record({
  kind: fc.constantFrom("write", "write", "write", "folder", "link", "remove", "touch", "chmod", "move"),
  path,
  other: path,
  content: fc.constantFrom("", "1", "2", "33"),
});
type Change = typeof change extends fc.Arbitrary<infer Value> ? Value : never;

const narrowing = fc.constantFrom<SyncOptions>(
  {},
  { noDeletion: true },
  { filter: "b" },
  { filterCopy: "a$" },
  { exclude: ["a"] },
  { sizeDifferent: true },
  { avoidCopy: true },
  { operations: () => false },
);

function examine(root: string, relative: string): fs.Stats | undefined {
  if (relative.includes("/") && !examine(root, dirname(relative))?.isDirectory()) return undefined;
  return fs.lstatSync(raw(join(root, relative)), { throwIfNoEntry: false });
}

function clear(root: string, relative: string): void {
  for (let part = relative; part !== "."; part = dirname(part)) {
    const stats = examine(root, part);
    if (stats?.isDirectory() === false) fs.unlinkSync(raw(join(root, part)));
    else if (stats && part === relative) removeTree(join(root, part));
  }
}

function removeTree(folder: string): void {
  for (const child of fs.readdirSync(raw(folder), "latin1")) clear(folder, child);
  fs.rmdirSync(raw(folder));
}

function apply(root: string, { kind, path, other, content }: Change, time: number): void {
  const stats = examine(root, path);
  if (kind === "touch") return stats && setTime(join(root, path), time);
  if (kind === "chmod") {
    return stats?.isSymbolicLink() === false ? fs.chmodSync(raw(join(root, path)), stats.mode ^ 0o044) : undefined;
  }
  if (kind === "move") {
    if (!stats || examine(root, other) || other.includes("/")) return;
    fs.renameSync(raw(join(root, path)), raw(join(root, other)));
    // A moved file may land on an older or equal time than the copy under its new name, which is another test's matter.
    for (const moved of ["", ...(stats.isDirectory() ? Object.keys(read(join(root, other))) : [])]) {
      setTime(join(root, other, moved), time);
    }
    return;
  }
  clear(root, path);
  if (kind === "folder") write(root, { [`${path}/`]: "" }, time);
  else if (kind !== "remove") write(root, { [path]: kind === "link" ? `-> ../${content}` : content }, time);
}

it.each([false, true])(
  "makes the destination equal the source after any changes (status file: %s)",
  async (hasStatus) => {
    const round = fc.record({
      changes: fc.array(change, { minLength: 2, maxLength: 10 }),
      narrowing,
      isChecked: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(
        fc.array(round, { minLength: 2, maxLength: 5 }),
        fc.constantFrom(0, 1 << 20),
        async (rounds, hashSize) => {
          const { s, d, fileDate, root } = makePair();
          const options = { force: true, hashSize, fileDate: hasStatus ? fileDate : undefined };
          let time = PAST;
          for (const [index, { changes, narrowing, isChecked }] of rounds.entries()) {
            for (const each of changes) apply(s, each, (time += 0.25));
            // A partial sync must leave nothing that misleads a later one.
            await synchronizeFolder(s, d, { ...options, ...narrowing });
            if (!isChecked && index < rounds.length - 1) continue;
            await synchronizeFolder(s, d, options);
            expect(readWithAttributes(d)).toEqual(readWithAttributes(s));
            expect(await synchronizeFolder(s, d, options)).toEqual([]);
          }
          removeTree(root);
        },
      ),
      { numRuns: Number(process.env.SYNC_RUNS ?? 60) },
    );
  },
);

it("lists any tree in the byte order of its paths", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 10, maxLength: 30 }), async (changes) => {
      const { s } = makePair();
      for (const each of changes) apply(s, each, PAST);
      const paths = Object.keys(read(s)).map((each) => `${s}/${each.replace(/\/$/, "")}`);
      const expected = paths.sort().map((each) => each.replaceAll("\xff", "\udcff").replaceAll("\xc3\xa9", "é"));
      expect(await exploreFolder(s)).toEqual(expected);
      // The command reads the whole tree with one call to the addon.
      for (const options of [
        {},
        { pattern: "^a.|\n$" },
        { returnOnly: "d", subPattern: "b", subReplace: "\n" },
      ] as const) {
        expect([...(await ListCommand.list(s, options))]).toEqual(await exploreFolder(s, options));
      }
      removeTree(s);
    }),
    { numRuns: 40 },
  );
});
