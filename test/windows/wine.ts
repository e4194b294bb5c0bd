// Runs programs on the Windows that scripts/test-on-windows.js has set up.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { basename, join, win32 } from "node:path";
import { afterAll, vi } from "vitest";
import { write } from "../framework/compiler/build/support.js";
import { folderWith } from "../support/cli.js";

// Under Wine, a start of npm or of the compiler takes many seconds.
vi.setConfig({ testTimeout: 900_000, hookTimeout: 900_000 });

const { WINEPREFIX, WINEDEBUG, WINEDLLOVERRIDES, PATH, HOME } = process.env;
if (WINEPREFIX === undefined) throw new Error('Run these tests with "npm run test:windows".');
const DRIVE = join(WINEPREFIX, "drive_c");

const NODE_FOLDER = "C:\\Program Files\\nodejs";
export const INSTALL = "C:\\Program Files\\my tools\\node_modules";
export const LAUNCHER = `${INSTALL}\\mytool\\bin\\run.js`;

/** Where this process finds a path of drive C. */
export const toHostPath = (path: string) => join(DRIVE, ...path.split("\\").slice(1));

const folders: string[] = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

interface Options {
  readonly input?: string;
  /** The current folder, from the user's. */
  readonly cwd?: string;
  readonly env?: Record<string, string>;
}

/** A new user, whose folder has a space and an accent in its name, and holds the given files. */
export function newWindowsUser(files: Record<string, string | object> = {}) {
  const hostFolder = mkdtempSync(join(DRIVE, "Zoé M-"));
  folders.push(hostFolder);
  write(hostFolder, files);
  const folder = `C:\\${basename(hostFolder)}`;

  /** Node under Wine cannot use this system's pipes, so its standard streams are files. */
  const node = (argv: string[], { input = "", cwd = ".", env }: Options = {}) => {
    const streams = folderWith({ stdin: input, stdout: "", stderr: "" });
    const stdio = ["stdin", "stdout", "stderr"].map((name) => openSync(join(streams, name), "r+"));
    // Wine sets the folders of Windows itself, whatever it is given, so they are changed from inside.
    const setUp = `process.env.LOCALAPPDATA = ${JSON.stringify(`${folder}\\AppData`)};
      const { PATH } = process.env; delete process.env.PATH; process.env.Path = PATH;`;
    const preload = ["--import", `data:text/javascript,${encodeURIComponent(setUp)}`];
    const { status, error } = spawnSync("wine", [`${NODE_FOLDER}\\node.exe`, ...preload, ...argv], {
      cwd: toHostPath(win32.join(folder, cwd)),
      env: {
        ...{ WINEPREFIX, WINEDEBUG, WINEDLLOVERRIDES, PATH, HOME, WINEPATH: NODE_FOLDER, LC_ALL: "C.UTF-8" },
        // Wine 8 cannot make the junction by which npm links a folder, so npm copies it.
        ...{ npm_config_offline: "true", npm_config_install_links: "true", ...env },
      },
      stdio,
      timeout: 280_000,
    });
    for (const descriptor of stdio) closeSync(descriptor);
    if (error) throw error;
    const [stdout = "", stderr = ""] = ["stdout", "stderr"].map((name) => readFileSync(join(streams, name), "utf8"));
    return { status, stdout, stderr };
  };
  return {
    folder,
    hostFolder,
    node,
    mytool: (argv: string[], options?: Options) => node([LAUNCHER, ...argv], options),
    read: (path: string) => readFileSync(join(hostFolder, path), "utf8"),
  };
}
