import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { expect, it } from "vitest";
import { findAddon } from "../../../src/lib/columns/addon.js";
import { folderWith, hasProgram, ROOT, run } from "../../support/cli.js";
import { checkTwins } from "./twins.js";

const seed = fc.readConfigureGlobal().seed ?? 1;
const headers = join(dirname(process.execPath), "../include/node");
const canSanitize = process.platform === "linux" && hasProgram("g++") && existsSync(headers);

it.runIf(hasProgram("g++"))("the native loops equal their twins", async () => {
  await expect(checkTwins(findAddon()!, seed)).resolves.toBeUndefined();
});

it.runIf(hasProgram("g++"))("the addon refuses a range that is not in its buffer", () => {
  const scan = (end: number) =>
    findAddon()!.scanRecords(Buffer.from("a,b\nc"), 0, end, 44, 34, true, new Int32Array(40), new Int32Array(30));
  expect(scan(4)).toBe(1);
  for (const end of [5, 9, -1]) expect(() => scan(end)).toThrow("called wrongly");
});

it.runIf(canSanitize)("they also do under AddressSanitizer", () => {
  const folder = folderWith();
  const [addon, bundle] = [join(folder, "columns.node"), join(folder, "twins.cjs")];
  const flags = ["-std=c++17", "-O0", "-fsanitize=address,undefined", "-fno-sanitize-recover", "-shared", "-fPIC"];
  const sources = readdirSync(join(ROOT, "native/columns")).filter((name) => name.endsWith(".cc"));
  // One translation unit, so that node-addon-api's header is compiled once.
  const includes = sources.flatMap((name) => ["-include", join(ROOT, "native/columns", name)]);
  const napi = [`-I${headers}`, `-I${join(ROOT, "node_modules/node-addon-api")}`, "-DNAPI_CPP_EXCEPTIONS"];
  expect(run("g++", [...flags, ...napi, ...includes, "-xc++", "/dev/null", "-o", addon])).toMatchObject({ status: 0 });
  buildSync({
    entryPoints: [join(import.meta.dirname, "twins.ts")],
    outfile: bundle,
    bundle: true,
    platform: "node",
    logLevel: "error",
  });
  const env = {
    LD_PRELOAD: run("g++", ["-print-file-name=libasan.so"]).stdout.trim(),
    ASAN_OPTIONS: "detect_leaks=0",
    MYTOOL_NO_NATIVE: "1",
  };
  const runWithAddon = (code: string) =>
    run(process.execPath, ["-e", `const addon = require(${JSON.stringify(addon)}); ${code}`], { env });

  expect(runWithAddon(`require(${JSON.stringify(bundle)}).checkTwins(addon, ${seed})`)).toMatchObject({
    status: 0,
    stderr: "",
  });
  // The sanitizer is awake: it sees an offset that points past the frames.
  const overrun =
    "addon.gatherFrames(Buffer.alloc(128), Uint32Array.of(126), Uint32Array.of(0), Buffer.alloc(64), true)";
  expect(runWithAddon(overrun).stderr).toContain("heap-buffer-overflow");
});
