// Shared by the script that builds the addons and the code that loads them.
import { existsSync, readFileSync } from "node:fs";

const MUSL_ARCHITECTURES = { x64: "x86_64", arm64: "aarch64", arm: "armhf", ia32: "i386", ppc64: "powerpc64le" };

/** Whether this Node runs on musl, as on Alpine. A glibc system can have musl installed too. */
function isMusl() {
  if (!existsSync(`/lib/ld-musl-${MUSL_ARCHITECTURES[process.arch] ?? process.arch}.so.1`)) return false;
  // The report is the documented way to tell, but it takes milliseconds, which every start would pay.
  if (!existsSync("/proc/self/maps")) return process.report.getReport().header.glibcVersionRuntime === undefined;
  return !/\/libc(\.so\.6|-2\.\d+\.so)\b/.test(readFileSync("/proc/self/maps", "latin1"));
}

export function findPlatform() {
  return `${process.platform === "linux" && isMusl() ? "linuxmusl" : process.platform}-${process.arch}`;
}
