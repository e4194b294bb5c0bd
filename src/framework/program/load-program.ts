import { BUILD_FOLDER, readBuild } from "./build-layout.js";
import { nameBin, readPackage } from "./package.js";
import type { Program } from "./program.js";

/** The program that a built package makes. */
export function loadProgram(root: string): Program {
  const pack = readPackage(root);
  const bin = nameBin(pack);
  const build = readBuild(process.getBuiltinModule("node:path").join(root, BUILD_FOLDER), pack.name ?? bin);
  return { words: [bin], version: pack.version ?? "0.0.0", description: pack.description ?? "", ...build };
}
