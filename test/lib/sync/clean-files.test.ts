import * as fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { cleanFiles } from "mytool/sync";
import { describe, expect, it } from "vitest";
import { folderWith, mytool } from "../../support/cli.js";
import { canBeRefused, mytoolUnprivileged, read, write } from "./support/trees.js";

describe("clean-files", () => {
  it.each([
    ["CR", "a\r\nb\nc\rd\r\r\ne", "a\nb\nc\rd\ne"],
    ["CR", "caf\xe9\r\n", "caf\xe9\n"],
    ["CRB", "\na\r\nb\nc", "\r\na\r\nb\r\nc"],
    ["pep8", "a \t\n\n  b  \n\n \n", "a\n\n  b\n"],
    ["pep8", "a \r\nb", "a\r\nb\r\n"],
    ["pep8", "x=1 # \xc3\xa0 ", "x=1 # \xc3\xa0\n"],
    ["pep8", " \n\n", ""],
  ] as const)("%s turns %j into %j", async (op, before, after) => {
    const folder = folderWith({ "a.py": Buffer.from(before, "latin1") });
    expect(await cleanFiles(folder, { op })).toEqual(["a.py"]);
    expect(read(folder)).toEqual({ "a.py": after });
  });

  it("leaves out the folders that are pruned", async () => {
    const folder = folderWith({ "a.py": "\r\n", ".venv/b.py": "\r\n", "web/node_modules/c.py": "\r\n" });
    expect(await cleanFiles(folder, { dryRun: true })).toHaveLength(3);
    expect(await cleanFiles(folder, { prune: [".venv", "node_modules"] })).toEqual(["a.py"]);
  });

  it("changes only blanks, and nothing the second time", async () => {
    const text = fc.string({ unit: fc.constantFrom("a", " ", "\t", "\r", "\n", "\r\n", "\f") });
    const folder = folderWith();
    await fc.assert(
      fc.asyncProperty(text, fc.constantFrom("CR", "CRB", "pep8"), async (content, op) => {
        fs.writeFileSync(join(folder, "a.py"), content);
        await cleanFiles(folder, { op });
        expect(read(folder)["a.py"].replace(/\s/g, "")).toBe(content.replace(/\s/g, ""));
        expect(await cleanFiles(folder, { op })).toEqual([]);
      }),
    );
  });

  it("keeps modes, and skips .git, links, binary files and other names", async () => {
    const folder = folderWith();
    const skipped = { ".git/a.py": "\r\n", "b.txt": "\r\n", "link.py": "-> b.txt", "c.py": `${"\r\n".repeat(9000)}\0` };
    write(folder, { ...skipped, "doc/d\xff.rst": "\r\n", "run.py": "\r\n" });
    fs.chmodSync(join(folder, "run.py"), 0o575);
    expect(await cleanFiles(folder)).toEqual(["doc/d\udcff.rst", "run.py"]);
    expect(read(folder)).toEqual({ ...skipped, ".git/": "", "doc/": "", "doc/d\xff.rst": "\n", "run.py": "\n" });
    expect(fs.statSync(join(folder, "run.py")).mode & 0o777).toBe(0o575);
    expect(await cleanFiles(folder, { negreg: "" })).toEqual([".git/a.py"]);
  });

  it("runs pyquickhelper's command line, after a dry run that changes nothing", () => {
    const cwd = folderWith({ "sub/a.txt": "x\r\n", "b.py": "y\r\n" });
    const words = ["clean_files", "-f", ".", "-p", ".*[.]txt$", "--op", "CR"];
    expect(mytool([...words, "--dry-run"], { cwd }).stdout).toBe("sub/a.txt\n");
    expect(read(cwd)["sub/a.txt"]).toBe("x\r\n");
    expect(mytool(words, { cwd })).toEqual({ status: 0, stdout: "sub/a.txt\n", stderr: "" });
    expect(read(cwd)).toMatchObject({ "sub/a.txt": "x\n", "b.py": "y\r\n" });
  });

  it.runIf(canBeRefused)("reports a file that it cannot clean, and cleans the rest", () => {
    const cwd = folderWith({ "fixed/a.py": "\r\n", "z.py": "\r\n" });
    fs.chmodSync(join(cwd, "fixed"), 0o555);
    expect(mytoolUnprivileged(["clean-files"], { cwd })).toEqual({
      status: 1,
      stdout: "z.py\n",
      stderr: expect.stringContaining('"./fixed/a.py": permission denied'),
    });
  });
});
