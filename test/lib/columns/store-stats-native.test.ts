import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, it } from "vitest";
import { findStatsLoops, TWIN_LOOPS } from "../../../src/lib/columns/stats/loops.js";
import { findStoreLoops } from "../../../src/lib/columns/write/records.js";
import { folderWith, hasProgram, ROOT, run } from "../../support/cli.js";
import { checkStatsTwins } from "./stats-twins.js";
import { checkStoreTwins } from "./store-twins.js";

const seed = fc.readConfigureGlobal().seed ?? 1;
const headers = join(dirname(process.execPath), "../include/node");
const canSanitize = process.platform === "linux" && hasProgram("g++") && existsSync(headers);

it.runIf(hasProgram("g++"))("the native passes over JSON equal their twins, in output and in errors", async () => {
  await expect(checkStoreTwins(findStoreLoops()!, seed, 600)).resolves.toBeUndefined();
});

it.runIf(hasProgram("g++"))("the addon refuses a cursor or a table that does not fit", () => {
  const loops = findStoreLoops()!;
  const keys = loops.createKeys();
  loops.addKey(keys, Buffer.from("a"));
  const survey = (at: number, counts: Float64Array, known = keys) =>
    loops.surveyJson(known, Buffer.from('{"a":1.5}'), Float64Array.of(at, 1, 0, 0, 0), counts);
  const counts = new Float64Array(5);
  survey(0, counts);
  expect([...counts]).toEqual([0, 1, 0, 0, 0]);
  for (const at of [-1, 10, NaN]) expect(() => survey(at, counts)).toThrow("called wrongly");
  expect(() => survey(0, new Float64Array(4))).toThrow("called wrongly");
  expect(() => survey(0, counts, { brand: "keys" })).toThrow("called wrongly");
});

it.runIf(hasProgram("g++"))("the native loops of stats equal their twins", () => {
  expect(findStatsLoops()).not.toBe(TWIN_LOOPS);
  expect(() => checkStatsTwins(findStatsLoops(), seed, 300)).not.toThrow();
});

it.runIf(hasProgram("g++"))("the addon refuses a cell outside its bytes, and a set with no room", () => {
  const loops = findStatsLoops();
  const hash = (record: number, end: number) => {
    const batch = [Buffer.from("ab"), Int32Array.of(0, 0, 0, 0, 2, 1, 1, 0), Int32Array.of(0, end, 0)] as const;
    const room = [new Int32Array(2), new Int32Array(1), new Float64Array(6)] as const;
    loops.hashTexts(...batch, Int32Array.of(record), ...room, 0, 0, false);
  };
  expect(() => hash(0, 2)).not.toThrow();
  expect(() => hash(0, 3)).toThrow("called wrongly");
  expect(() => hash(1, 2)).toThrow("called wrongly");
  expect(() => loops.addToSet(Int32Array.of(1, 1), Int32Array.of(2, 2))).toThrow("called wrongly");
});

it.runIf(canSanitize)("the loops of store and stats also equal their twins under AddressSanitizer", () => {
  const folder = folderWith();
  const [source, addon, bundle] = [join(folder, "loops.cc"), join(folder, "loops.node"), join(folder, "twins.cjs")];
  writeFileSync(
    source,
    `#include "store.cc"
    #include "stats.cc"
    Napi::Object init(Napi::Env env, Napi::Object exports) {
      columns::registerStore(env, exports);
      columns::registerStats(env, exports);
      return exports;
    }
    NODE_API_MODULE(loops, init)`,
  );
  const flags = ["-std=c++17", "-fsanitize=address,undefined", "-fno-sanitize-recover", "-shared", "-fPIC"];
  const folders = [headers, join(ROOT, "node_modules/node-addon-api"), join(ROOT, "native/columns")];
  const words = [...flags, ...folders.map((path) => `-I${path}`), "-DNAPI_CPP_EXCEPTIONS", source, "-o", addon];
  expect(run("g++", words)).toMatchObject({ status: 0 });
  const contents = `import { checkStatsTwins } from "./stats-twins.js";
    import { checkStoreTwins } from "./store-twins.js";
    const addon = { exports: {} };
    process.dlopen(addon, process.argv[2]);
    checkStatsTwins(addon.exports, ${seed}, 100);
    checkStoreTwins(addon.exports, ${seed}, 200).then(() => console.log("done"));`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  buildSync({ stdin, outfile: bundle, bundle: true, platform: "node", logLevel: "error" });
  const env = { LD_PRELOAD: run("g++", ["-print-file-name=libasan.so"]).stdout.trim(), ASAN_OPTIONS: "detect_leaks=0" };
  expect(run(process.execPath, [bundle, addon], { env })).toEqual({ status: 0, stdout: "done\n", stderr: "" });
});
