import { join } from "node:path";
import { Bench } from "mytool/bench";
import { beforeAll, describe, expect, test } from "vitest";
import { folderWith, hasProgram, ROOT, run } from "../../support/cli.js";
import { SANITIZER_FLAGS } from "../sanitizers.js";

const isLinuxX64 = process.platform === "linux" && process.arch === "x64";
const native = join(ROOT, "native/bench");
const SOURCES = [
  ...["branching", "dot", "dot-neon", "dot-x86", "processor", "thread-pool"].map((name) => join(native, `${name}.cc`)),
  join(import.meta.dirname, "check-kernels.cc"),
];

function compile(compiler: string, flags: string[]): string {
  // One translation unit reads the standard headers once, which halves the time.
  const folder = folderWith({ "all.cc": SOURCES.map((file) => `#include ${JSON.stringify(file)}\n`).join("") });
  const common = [
    "-std=c++17",
    "-Wall",
    "-Wextra",
    "-pthread",
    "-fno-tree-vectorize",
    "-ffp-contract=off",
    `-I${native}`,
  ];
  const { status, stderr } = run(compiler, [...common, ...flags, "all.cc", "-o", "check"], { cwd: folder });
  expect(status, stderr).toBe(0);
  return join(folder, "check");
}

function check(program: string, ...words: string[]): string[] {
  // LeakSanitizer needs ptrace, which containers often deny.
  const { status, stdout, stderr } = run(program, words, { env: { ASAN_OPTIONS: "detect_leaks=0" } });
  expect(status, stdout + stderr).toBe(0);
  const lines = stdout.split("\n");
  expect(lines).toEqual(expect.arrayContaining(["dot ok", "threads ok", "scenarios and sums ok"]));
  return lines;
}

test.runIf(hasProgram("g++"))("every kernel is right under AddressSanitizer and UBSan", () => {
  const lines = check(compile("g++", ["-O0", ...SANITIZER_FLAGS]));
  for (const kernel of Bench.simd().available) expect(lines).toContain(`${kernel} ok`);
});

test.runIf(isLinuxX64 && hasProgram("aarch64-linux-gnu-g++") && hasProgram("qemu-aarch64"))(
  "the arm64 kernels are right under qemu",
  () => {
    const lines = check("qemu-aarch64", compile("aarch64-linux-gnu-g++", ["-O3", "-static"]));
    expect(lines).toEqual(expect.arrayContaining(["neon ok", "best neon", "sse unavailable: the processor lacks sse"]));
  },
);

describe.runIf(isLinuxX64 && hasProgram("g++") && hasProgram("qemu-x86_64"))("the same x86 program", () => {
  let program: string;
  beforeAll(() => void (program = compile("g++", ["-O3"])));

  test("is right on this processor", () => {
    expect(check(program)).toContain(`best ${Bench.simd().used}`);
  });

  test.each([
    ["Nehalem", "avx2 unavailable: the processor lacks avx2", "best sse"],
    ["Haswell,-fma", "avx2 unavailable: the processor lacks fma", "best sse"],
    ["Haswell,-xsave", "avx2 unavailable: the operating system has not enabled avx2", "best sse"],
  ])("falls back on %s", (processor, ...expected) => {
    expect(check("qemu-x86_64", "-cpu", processor, program)).toEqual(expect.arrayContaining(expected));
  });
});

describe.runIf(isLinuxX64 && hasProgram("objdump"))("in the built addon", () => {
  let functions: string[];
  beforeAll(() => {
    const { stdout } = run("objdump", ["-dC", "--no-show-raw-insn", join(ROOT, "prebuilds/linux-x64/bench.node")]);
    functions = stdout.split("\n\n");
  });
  const disassemble = (name: string): string => {
    const body = functions.find((block) => block.split("\n", 1)[0]?.includes(`::${name}(`));
    expect(body, name).toBeDefined();
    return body!;
  };
  const countJumps = (letter: string) => disassemble(`count${letter}`).match(/\tj(?!mp)[a-z]+ /g)?.length;

  test("the if scenarios have ten real branches, and the others only their loop's", () => {
    for (const letter of "ABCE") expect(countJumps(letter), letter).toBeGreaterThanOrEqual(11);
    for (const letter of "DFGHIJ") expect(countJumps(letter), letter).toBeLessThan(5);
  });

  test.each(["dotScalar", "dotUnrolled16"])("%s is scalar", (name) => {
    expect(disassemble(name)).toMatch(/mulss/);
    expect(disassemble(name)).not.toMatch(/(mul|add)ps/);
  });
});
