// Compiles each native/<name>/binding.gyp to prebuilds/<platform>-<arch>/<name>.node.
// With --if-needed it skips an addon that is up to date, and a failure is only a warning: mytool works without them.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

const native = import.meta.dirname;
const target = join(native, "..", "prebuilds", `${process.platform}-${process.arch}`);
const ifNeeded = process.argv.includes("--if-needed");
const isCheckout = existsSync(join(native, "..", "src"));

function isCurrent(name) {
  const built = statSync(join(target, `${name}.node`), { throwIfNoEntry: false });
  if (built === undefined) return false;
  // An installed package's file times are those of its extraction, and say nothing.
  if (!isCheckout) return true;
  const folders = [join(native, name), join(native, "include")].filter(existsSync);
  const sources = folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => file !== "build")
      .map((file) => join(folder, file)),
  );
  return sources.every((file) => statSync(file).mtimeMs <= built.mtimeMs);
}

function compile(name) {
  const prefix = join(dirname(process.execPath), "..");
  const bundledGyp = join(prefix, "lib/node_modules/npm/node_modules/node-gyp/bin/node-gyp.js");
  const headers = existsSync(join(prefix, "include/node/node_api.h")) ? [`--nodedir=${prefix}`] : [];
  const words = [
    process.env.npm_config_node_gyp ?? bundledGyp,
    "rebuild",
    "--jobs=max",
    "--loglevel=error",
    ...headers,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd: join(native, name), encoding: "utf8" });
  if (status !== 0) {
    console.error(
      `${stdout}${stderr}\nmytool: the ${name} addon did not compile. It needs a C++17 compiler, make and Python.`,
    );
    return false;
  }
  mkdirSync(target, { recursive: true });
  // A rename, because overwriting an addon that a running process has mapped crashes that process.
  copyFileSync(join(native, name, "build/Release", `${name}.node`), join(target, `${name}.tmp`));
  renameSync(join(target, `${name}.tmp`), join(target, `${name}.node`));
  return true;
}

const addons = readdirSync(native).filter((name) => existsSync(join(native, name, "binding.gyp")));
const failed = addons.filter((name) => !(ifNeeded && isCurrent(name)) && !compile(name));
if (failed.length > 0 && !ifNeeded) process.exitCode = 1;
