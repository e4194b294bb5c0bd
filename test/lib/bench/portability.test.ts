// The prebuilt Linux addons must load wherever Node does.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { findPlatform } from "../../../native/platform.js";
import { folderWith, hasProgram, ROOT, run } from "../../support/cli.js";
import { listTooNew } from "./symbol-versions.js";

const system = vi.hoisted(() => ({ files: undefined as Record<string, string> | undefined }));
vi.mock("node:fs", async (importOriginal) => {
  const fs = await importOriginal<typeof import("node:fs")>();
  return {
    ...fs,
    existsSync: (path: string) => (system.files ? path in system.files : fs.existsSync(path)),
    readFileSync: (path: string, options: any) => system.files?.[path] ?? fs.readFileSync(path, options),
  };
});

/** Uses each function that native/include replaces, and returns 0 if all work. */
const PROBE = `#include <fcntl.h>
#include <sys/stat.h>
#include <condition_variable>
#include <memory>
#include <thread>
int probe(int count) {
  struct stat a, b, c, d;
  if (stat("probe.cc", &a) || lstat("probe.cc", &b) || fstat(open("probe.cc", O_RDONLY), &c) || fstatat(AT_FDCWD, "probe.cc", &d, 0)) return 1;
  if (!S_ISREG(a.st_mode) || a.st_size < 100 || b.st_size != a.st_size || c.st_size != a.st_size || d.st_ino != a.st_ino) return 2;
  auto token = std::make_shared<int>();
  std::shared_ptr<int> copy;
  std::mutex mutex;
  std::condition_variable changed;
  std::unique_lock lock(mutex);
  std::thread thread([&] {
    const std::lock_guard guard(mutex);
    copy = token;
    changed.notify_one();
  });
  changed.wait(lock, [&] { return bool(copy); });
  thread.join();
  if (token.use_count() != 2) return 3;
  try { return std::allocator<double>().allocate(-size_t(count)) ? 4 : 5; } catch (const std::bad_alloc&) {}
  return 0;
}`;
const MAIN = "int probe(int); int main(int count, char**) { return probe(count); }";

describe.runIf(findPlatform().startsWith("linux-") && hasProgram("readelf"))("on glibc", () => {
  const addons = readdirSync(join(ROOT, "native"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("/binding.gyp"))
    .map((path) => path.split("/")[0]);

  // To mend a failure, add the symbol to native/include/old-linux.h or old-linux.cc.
  test.each(addons)("the %s addon needs no symbol newer than Node does", (name) => {
    expect(listTooNew(join(ROOT, "prebuilds", findPlatform(), `${name}.node`))).toEqual([]);
  });

  test.for([
    ["g++", "env"],
    ["aarch64-linux-gnu-g++", "qemu-aarch64"],
  ] as const)("the replaced functions work with %s", ([compiler, launcher], { skip }) => {
    if ((launcher !== "env" && process.arch !== "x64") || !hasProgram(compiler) || !hasProgram(launcher)) skip();
    const cwd = folderWith({ "probe.cc": PROBE, "main.cc": MAIN });
    const include = join(ROOT, "native/include");
    const flags = [
      "-std=c++17",
      "-D_FILE_OFFSET_BITS=64",
      "-shared",
      "-fPIC",
      "-include",
      join(include, "old-linux.h"),
    ];
    for (const words of [
      [...flags, "probe.cc", join(include, "old-linux.cc"), "-o", "probe.so"],
      ["main.cc", "./probe.so", "-o", "main"],
    ])
      expect(run(compiler, words, { cwd })).toMatchObject({ status: 0, stderr: "" });
    expect(listTooNew(join(cwd, "probe.so"))).toEqual([]);
    expect(run(launcher, ["./main"], { cwd, env: { QEMU_LD_PREFIX: "/usr/aarch64-linux-gnu" } }).status).toBe(0);
  });
});

describe.runIf(process.platform === "linux" && process.arch === "x64")("the folder of addons", () => {
  afterEach(() => void (system.files = undefined));
  const MUSL = "/lib/ld-musl-x86_64.so.1";

  test.each([
    ["Debian", {}, "linux-x64"],
    ["Alpine", { [MUSL]: "", "/proc/self/maps": `7f00-7f10 r-xp 0 08:01 5 ${MUSL}\n` }, "linuxmusl-x64"],
    ["Debian with musl installed", { [MUSL]: "", "/proc/self/maps": "/usr/lib/libc.so.6\n" }, "linux-x64"],
    ["an older glibc with musl installed", { [MUSL]: "", "/proc/self/maps": "/lib64/libc-2.28.so\n" }, "linux-x64"],
  ])("on %s", (_, files, platform) => {
    system.files = files;
    expect(findPlatform()).toBe(platform);
  });
});
