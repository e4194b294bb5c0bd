// The main script of an executable that `mytool build --executable` makes.
import { prepareProgram, type PackedFile, type PackedProgram } from "../framework/runtime/program/unpack-program.js";

// In a single executable application, `require` gives Node's own modules and no others.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { getAsset, getRawAsset } = require("node:sea") as typeof import("node:sea");

const script = prepareProgram(JSON.parse(getAsset("program", "utf8")) as PackedProgram, () => ({
  files: JSON.parse(getAsset("files", "utf8")) as PackedFile[],
  bytes: new Uint8Array(getRawAsset("bytes") as ArrayBuffer),
}));
process.getBuiltinModule("node:module").runMain(script);
