// Bun runs this while it compiles a built CLI, as dist/mytool/runtime/bun-macro.mjs, and puts the result in place of the call.
import { fileURLToPath } from "node:url";
import { packProgram } from "../framework/runtime/program/pack-program.js";

/** One line of JSON for the program, one for its files, and one of base64 for their contents. */
export function packAsText(): string {
  const { program, files, bytes } = packProgram(fileURLToPath(new URL("../../../", import.meta.url)));
  return [JSON.stringify(program), JSON.stringify(files), bytes.toString("base64")].join("\n");
}
