import { CommandError } from "mytool";
import { hasCode } from "../walk/errors.js";
import { findParent, fs, quotePath, toSystem, toText, type RawPath } from "../walk/paths.js";

const XML_ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const UNTRACKED_IN_SVN = new Set(["unversioned", "ignored", "deleted", "external", "none"]);

/** The relative paths that git or SVN tracks under a folder, with the folders that lead to them. */
export async function listTracked(root: RawPath): Promise<ReadonlySet<RawPath>> {
  const tracked = new Set<RawPath>();
  for (let path of await (findSystem(root) === "git" ? askGit(root) : askSvn(root))) {
    for (; path !== "" && !tracked.has(path); path = findParent(path)) {
      tracked.add(path);
    }
  }
  return tracked;
}

/** The nearest working copy decides, as one kind may sit inside the other. */
function findSystem(root: RawPath): "git" | "svn" {
  const { dirname } = process.getBuiltinModule("node:path");
  for (let folder = fs.realpathSync.native(toSystem(root), "latin1"); ; folder = dirname(folder)) {
    if (fs.existsSync(toSystem(`${folder}/.git`))) return "git";
    if (fs.existsSync(toSystem(`${folder}/.svn`))) return "svn";
    if (dirname(folder) === folder) {
      throw new CommandError(`${quotePath(root)} is not in a git or SVN working copy.`, { code: "NOT_A_REPOSITORY" });
    }
  }
}

async function askGit(root: RawPath): Promise<RawPath[]> {
  // A repository's own settings could otherwise name a program to run.
  const words = ["-c", "core.fsmonitor=false", "ls-files", "-z", "--cached", "--recurse-submodules"];
  return (await runProgram("git", words, root)).split("\0");
}

async function askSvn(root: RawPath): Promise<RawPath[]> {
  const xml = await runProgram("svn", ["status", "--verbose", "--quiet", "--xml", "--non-interactive"], root);
  return [...xml.matchAll(/<entry\s+path="([^"]*)">\s*<wc-status[^>]*?\sitem="(\w+)"/g)]
    .filter(([, path, item = ""]) => path !== "." && !UNTRACKED_IN_SVN.has(item))
    .map(([, path = ""]) =>
      (process.platform === "win32" ? path.replaceAll("\\", "/") : path).replace(
        /&(?:#(\d+)|(\w+));/g,
        (all, code?: string, name?: string) =>
          code === undefined ? (XML_ENTITIES[name ?? ""] ?? all) : String.fromCharCode(Number(code)),
      ),
    );
}

function runProgram(program: string, words: string[], root: RawPath): Promise<RawPath> {
  // A git hook sets these for its own repository. In an ASCII locale, svn stops at the first accented name.
  const { GIT_DIR, GIT_INDEX_FILE, GIT_WORK_TREE, ...inherited } = process.env;
  const env = { ...inherited, LC_ALL: process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8" };
  const options = { cwd: toText(root), env, encoding: "buffer", maxBuffer: Infinity } as const;
  return new Promise((resolve, reject) => {
    process.getBuiltinModule("node:child_process").execFile(program, words, options, (cause, stdout, stderr) => {
      // Outside what it tracks, svn only warns.
      if (cause === null && !stderr.includes("W155010")) return resolve(stdout.toString("latin1"));
      const reason = hasCode(cause, "ENOENT") ? "it is not installed." : String(stderr).trim().split("\n")[0];
      const message = `${program} cannot list the files of ${quotePath(root)}: ${reason}`;
      reject(new CommandError(message, { code: "REPOSITORY_FAILED", cause }));
    });
  });
}
