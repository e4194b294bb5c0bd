import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, it } from "vitest";
import { findStoreLoops } from "../../../src/lib/columns/write/records.js";
import { folderWith, hasProgram, ROOT, run } from "../../support/cli.js";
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

it.runIf(canSanitize)("they also do under AddressSanitizer", () => {
  const folder = folderWith();
  const [source, addon, bundle] = ["store.cc", "store.node", "twins.cjs"].map((name) => join(folder, name));
  writeFileSync(
    source!,
    `#include "${join(ROOT, "native/columns/store.cc")}"
    Napi::Object init(Napi::Env env, Napi::Object exports) { columns::registerStore(env, exports); return exports; }
    NODE_API_MODULE(store, init)`,
  );
  const flags = ["-std=c++17", "-fsanitize=address,undefined", "-fno-sanitize-recover", "-shared", "-fPIC"];
  const napi = [`-I${headers}`, `-I${join(ROOT, "node_modules/node-addon-api")}`, "-DNAPI_CPP_EXCEPTIONS"];
  expect(run("g++", [...flags, ...napi, source!, "-o", addon!])).toMatchObject({ status: 0 });
  const entryPoints = [join(import.meta.dirname, "store-twins.ts")];
  buildSync({ entryPoints, outfile: bundle, bundle: true, platform: "node", logLevel: "error" });
  const env = { LD_PRELOAD: run("g++", ["-print-file-name=libasan.so"]).stdout.trim(), ASAN_OPTIONS: "detect_leaks=0" };
  const script = `require(${JSON.stringify(bundle)}).checkStoreTwins(require(${JSON.stringify(addon)}), ${seed}, 200)`;
  expect(run(process.execPath, ["-e", script], { env })).toMatchObject({ status: 0, stderr: "" });
});
