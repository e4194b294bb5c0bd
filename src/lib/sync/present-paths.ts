import type { Display } from "mytool";
import { toRaw } from "./walk/paths.js";

/** In a pipe a path is written as its own bytes, so that the next program finds the file even if it is not UTF-8. */
export function presentPaths(paths: readonly string[], display: Display): readonly string[] | Uint8Array {
  return display.isTerminal || paths.length === 0 ? paths : Buffer.from(toRaw(`${paths.join("\n")}\n`), "latin1");
}
