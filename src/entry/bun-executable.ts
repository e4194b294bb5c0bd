// What an own CLI runs when `bun build --compile` has made an executable of it.
import { prepareProgram, type PackedFile, type PackedProgram } from "../framework/runtime/program/unpack-program.js";
import { packAsText } from "./bun-macro.js" with { type: "macro" };

const text = packAsText();
const script = prepareProgram(JSON.parse(text.slice(0, text.indexOf("\n"))) as PackedProgram, () => {
  const [, files = "", bytes = ""] = text.split("\n");
  return { files: JSON.parse(files) as PackedFile[], bytes: Buffer.from(bytes, "base64") };
});
void import(script);
