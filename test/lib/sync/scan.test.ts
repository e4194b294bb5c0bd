// The addon passes over what looks the same on both sides. These tests show that it passes over nothing else.
import * as fs from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadSyncAddon, TreeReader } from "../../../src/lib/sync/walk/addon.js";
import { countEntries, listSubfolders } from "../../../src/lib/sync/walk/listing.js";
import { makePair, makeSyncedPair, move, numbered, PAST, read, remove, setTime, write } from "./support/trees.js";

const TREE = { "a/b/c/f": "1", "a/b/c/link": "-> f", "a/b/$skipped/g": "2", "a/other/h": "3", "x/y/empty/": "" };

it.each<[string, (folder: string) => void]>([
  ["a size", (folder) => write(folder, { "a/b/c/f": "12" })],
  ["a time", (folder) => write(folder, { "a/b/c/f": "9" }, PAST - 0.001)],
  ["a mode", (folder) => fs.chmodSync(join(folder, "a/b/c/f"), 0o600)],
  ["a folder's mode", (folder) => fs.chmodSync(join(folder, "x/y/empty"), 0o700)],
  ["a name", (folder) => move(folder, "a/b/c/f", "a/b/c/g")],
  ["a missing file", (folder) => remove(folder, "a/b/c/f")],
  ["an extra file", (folder) => write(folder, { "x/y/empty/extra": "" })],
  ["a file in a folder that the addon leaves for later", (folder) => write(folder, { "a/b/$skipped/g": "22" })],
])("finds %s that differs deep in a tree whose folders' times are all the same", async (_, change) => {
  const { s, d, sync } = await makeSyncedPair(TREE);
  change(d);
  const folders = Object.keys(read(s)).filter((path) => path.endsWith("/"));
  for (const root of [s, d]) for (const folder of folders) setTime(join(root, folder), PAST);
  expect(await sync({ force: true })).not.toEqual([]);
  expect([read(d), await sync({ check: true })]).toEqual([read(s), []]);
});

it("knows a destination for a copy by the files that it passed over", async () => {
  const { s, d, sync } = await makeSyncedPair({ "stays/a": "1", ...numbered(3, "goes/") });
  remove(s, "goes");
  await sync();
  expect([read(d), fs.existsSync(`${d}.kept`)]).toEqual([read(s), false]);
});

describe.runIf(loadSyncAddon())("the addon", () => {
  it("enters no folder that is skipped, and no link or extra folder of the other tree", async () => {
    const { s, d } = makePair({ "a/f": "", "b/f": "", "cache.x/f": "" }, { "a/g": "", b: "-> a", "extra/f": "" });
    const { listings, copies } = await TreeReader.create()!.read(s, ["*.x"], d);
    expect([[...listings.keys()].sort(), [...copies.keys()].sort()]).toEqual([
      ["", "a", "b"],
      ["", "a"],
    ]);
  });

  it("packs a tree that takes several blocks and threads", async () => {
    const names = Object.keys(numbered(20));
    const { s } = makePair(Object.fromEntries(names.map((name) => [`${name}/0`, ""])));
    for (const name of names)
      for (let index = 1; index < 300; index++) fs.linkSync(`${s}/${name}/0`, `${s}/${name}/${index}`);
    const { listings } = await TreeReader.create()!.read(s, [], s);
    expect([listSubfolders(listings.get("")!), listings.get("")!.mirroredFiles]).toEqual([names.sort(), 6000]);
    for (const name of names) {
      const listing = listings.get(name)!;
      expect([countEntries(listing), listing.names]).toEqual([300, fs.readdirSync(join(s, name)).sort().join("/")]);
    }
  });

  it("computes zlib's CRC-32", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 100, size: "max" }), fc.nat(2 ** 32 - 1), (bytes, start) => {
        expect(loadSyncAddon()!.crc32(Buffer.from(bytes), start)).toBe(crc32(Buffer.from(bytes), start));
      }),
    );
  });
});
