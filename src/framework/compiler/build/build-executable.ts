// Makes a built CLI into one file that needs no Node: a copy of the running Node, with the program injected into it.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { CommandError, UsageError } from "../../api/errors.js";
import { packProgram } from "../../runtime/program/pack-program.js";
import { isOwnCli, readPackage } from "../../runtime/program/package.js";
import { writeFiles } from "../../util/update-folder.js";
import { RUNTIMES_FOLDER } from "../emit/runtime.js";

/** Where Node's binary says whether it holds an application. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";
/** Each executable holds this text, by which a later build knows that it may replace the file. */
const MARK = "This executable was made by `mytool build --executable`.";

/** Fails, before any slow work, if the executable cannot be made or must not be written there. */
export function checkExecutable(root: string, file: string): void {
  if (!isOwnCli(readPackage(root)))
    throw new UsageError(`Only a program of your own can be an executable. "mytool init --cli NAME" makes one.`);
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  const bytes = stats?.isFile() ? fs.readFileSync(file) : undefined;
  if (stats && bytes?.length !== 0 && !(bytes?.includes(MARK) && bytes.includes(`${FUSE}:1`)))
    throw new UsageError(`${file} exists, and is not an executable that mytool made. Move it, or choose another name.`);
}

export async function buildExecutable(root: string, home: string, file: string, signal: AbortSignal): Promise<void> {
  const { program, files, bytes } = packProgram(root);
  const scratch = fs.mkdtempSync(join(tmpdir(), "mytool-executable-"));
  const unfinished = resolve(`${file}.${process.pid}.tmp`);
  const run = (command: string, words: readonly string[]): Promise<unknown> =>
    promisify(execFile)(command, words, { cwd: scratch, signal }).catch((cause: Error & { stdout?: string }) => {
      signal.throwIfAborted();
      throw new CommandError(`Cannot write ${file}. ${cause.message}${cause.stdout ?? ""}`.trim(), {
        code: "BUILD_FAILED",
        cause,
      });
    });
  try {
    const assets = { program: JSON.stringify(program), files: JSON.stringify(files), bytes, mark: MARK };
    const config = {
      main: "main.cjs",
      output: "blob",
      disableExperimentalSEAWarning: true,
      useCodeCache: true,
      assets: Object.fromEntries(Object.keys(assets).map((name) => [name, name])),
    };
    const main = fs.readFileSync(join(home, RUNTIMES_FOLDER, "executable/main.cjs"));
    writeFiles(
      scratch,
      new Map(Object.entries({ ...assets, "main.cjs": main, "config.json": JSON.stringify(config) })),
    );
    await run(process.execPath, ["--experimental-sea-config", "config.json"]);

    const node = fs.readFileSync(process.execPath);
    if (!node.includes(`${FUSE}:0`))
      throw new CommandError(
        `${process.execPath} was built without single executable applications. Use a Node from nodejs.org.`,
      );
    fs.mkdirSync(dirname(file), { recursive: true });
    fs.writeFileSync(unfinished, node, { mode: 0o755, flag: "wx" });
    // macOS runs no binary whose signature is wrong or missing.
    if (process.platform === "darwin") await run("codesign", ["--remove-signature", unfinished]);
    // In a process of its own, as it blocks for seconds and prints warnings that mean nothing to an author.
    const require = createRequire(join(home, "package.json"));
    const postject = [require.resolve("postject/dist/cli.js"), unfinished, "NODE_SEA_BLOB", "blob"];
    await run(process.execPath, [...postject, "--sentinel-fuse", FUSE, "--macho-segment-name", "NODE_SEA"]);
    if (process.platform === "darwin") await run("codesign", ["--sign", "-", unfinished]);
    fs.renameSync(unfinished, file);
  } finally {
    for (const path of [scratch, unfinished]) fs.rmSync(path, { recursive: true, force: true });
  }
}
