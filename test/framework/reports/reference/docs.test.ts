import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { beforeAll, describe, expect, test } from "vitest";
import { formatManual } from "../../../../src/framework/reports/reference/man.js";
import { formatMarkdown } from "../../../../src/framework/reports/reference/markdown.js";
import { findBrokenLinks } from "../../../docs/links.js";
import { folderWith, hasProgram, run } from "../../../support/cli.js";
import { runMytool } from "../../compiler/build/support.js";

const SOURCE = String.raw`
import { command } from "mytool";
/**
 * Quotes <%= name %> for a <script> & "café".
 *
 * @remarks
 * .TH is no request, and C:\fonts no font.
 *
 * - one item
 * - another with ${"`a|<b>`"}
 *
 * @param city - Where to.
 * @param glob - Which files.
 * @param trace - Unlisted.
 * @example
 * ${"`mytool parcel quote 'St-Étienne'`"}
 * @command parcel quote
 */
export function quote(city: string, glob = "**/*_x_*", trace = false) {}
command({ aliases: ["price"], destructive: true, parameters: { trace: { hidden: true }, glob: { env: "GLOB" } } })(quote);
/** Shares a page name. @command parcel-quote */
export function twin() {}
/** Unlisted. @command @hidden */
export function secretly() {}
`;

const parser = new MarkdownIt({ html: true });
const hasGroff = hasProgram("groff");
const typeset = (page: string) => run("groff", ["-man", "-Tutf8", "-ww", "-P-cbou", "-rLL=2000n"], { input: page });
const squeeze = (text: string) => text.replace(/\s+/g, " ").trim();

let cwd: string;
beforeAll(async () => {
  cwd = folderWith({
    "package.json": '{"name":"@acme/shop","version":"1.2.3","type":"module"}',
    "src/shop.ts": SOURCE,
  });
  const { status, stderr } = await runMytool(["build"], { cwd });
  expect(status, stderr).toBe(0);
});

test("the Markdown says all that help does, as text, and leaves out what is hidden", async () => {
  expect((await runMytool(["docs", "--output", "docs/commands.md"], { cwd })).stdout).toBe(
    "Updated docs/commands.md.\n",
  );
  const markdown = readFileSync(join(cwd, "docs/commands.md"), "utf8");
  expect(markdown).toBe((await runMytool(["docs"], { cwd })).stdout);
  const html = parser.render(markdown);
  for (const part of [
    "<h1>@acme/shop command reference</h1>",
    "<p>Quotes &lt;%= name %&gt; for a &lt;script&gt; &amp; &quot;café&quot;.</p>",
    String.raw`<p>.TH is no request, and C:\fonts no font.</p>`,
    "<li>one item</li>\n<li>another with <code>a|&lt;b&gt;</code></li>",
    "<code>-g, --glob &lt;string&gt;</code>: Which files. (default: <code>**/*_x_*</code>; env: <code>GLOB</code>)",
    "<code>mytool parcel price</code>",
    "It asks before it runs",
    "mytool parcel quote 'St-Étienne'\n</code></pre>",
  ])
    expect(html).toContain(part);
  expect(html).not.toMatch(/Unlisted|trace|secretly/);
  expect(findBrokenLinks(join(cwd, "docs/commands.md"))).toEqual([]);
});

test.runIf(hasGroff)("each man page typesets with no warning, ours too, and its text stays text", async () => {
  const [theirs, ours] = [folderWith(), folderWith()];
  await runMytool(["docs", "--format", "man", "--output", theirs], { cwd });
  await runMytool(["docs", "--format", "man", "--output", "."], { cwd: ours });
  expect(readdirSync(theirs)).toEqual(["acme-shop.1", "mytool-parcel-quote.1", "mytool-parcel-quote_.1"]);
  expect(readdirSync(ours)).toEqual(expect.arrayContaining(["mytool.1", "mytool-columns-sort.1"]));
  const pages = [theirs, ours].flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  expect(run("groff", ["-man", "-Tutf8", "-ww", "-z", "-rLL=2000n", ...pages])).toMatchObject({
    status: 0,
    stderr: "",
  });
  const { stdout } = typeset(readFileSync(join(theirs, "mytool-parcel-quote.1"), "utf8"));
  for (const part of [
    'mytool-parcel-quote - Quotes <%= name %> for a <script> & "café".',
    String.raw`.TH is no request, and C:\fonts no font.`,
    "mytool parcel quote 'St-Étienne'",
    "@acme/shop 1.2.3",
  ])
    expect(stdout.normalize()).toContain(part);
});

describe("any doc text stays text", () => {
  const pieces = [
    ...String.raw`\*_[]()<>&#!|~$'".-+=:^%{}`,
    " ",
    "``",
    "amp;",
    "a",
    "1.",
    "é",
    "<b>",
    "\\fB",
    "---",
    "[a](b)",
  ];
  const text = fc
    .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 })
    .map((parts) => squeeze(parts.join("")));
  // A list item is structure, and is tested above.
  const prose = text.filter((sample) => sample !== "" && !/^([-*+]|\d+\.) /.test(sample));
  const describeWith = (sample: string): any => ({
    program: { name: "shop", words: ["shop"], version: "1", description: "" },
    topics: [],
    commands: [
      {
        ...{
          id: "go",
          aliases: [],
          summary: sample,
          remarks: sample,
          positionals: [],
          call: { arguments: [] },
          examples: [{ caption: "", lines: [sample] }],
        },
        inputs: [
          { name: "a", type: { kind: "string" }, required: false, aliases: [], description: sample, default: [sample] },
        ],
      },
    ],
  });

  test("in Markdown", () => {
    const property = fc.property(prose, (sample) => {
      const tokens = parser.parse(formatMarkdown(describeWith(sample)), {});
      const lines = tokens.map(
        ({ children, content }) =>
          children?.map((child) => (child.type === "html_inline" ? "HTML" : child.content)).join("") ?? content.trim(),
      );
      expect(lines.filter((line) => line === sample)).toHaveLength(3);
      expect(lines).toContain(`go: ${sample}`);
      expect(lines).toContain(`--a <string>: ${sample} (default: ${sample})`);
    });
    fc.assert(property, { numRuns: 1000 });
  });

  test.runIf(hasGroff)("in a man page", () => {
    const samples = fc.sample(prose, 300);
    const surface = { ...describeWith(""), commands: samples.flatMap((sample) => describeWith(sample).commands) };
    const { stdout, stderr } = typeset(formatManual(surface));
    expect(stderr).toBe("");
    const parts = squeeze(stdout.normalize())
      .split(/ ?Global options/i)[0]!
      .split(/ shop go (?!\[options\])/)
      .slice(1);
    const typesetText = (sample: string) =>
      `${sample} shop go [options] ${sample} Options --a <string> ${sample} (default: ${sample}) Examples ${sample}`;
    expect(parts).toEqual(samples.map(typesetText));
  });
});

test("--check writes nothing, and fails on a page that is missing or differs", async () => {
  const path = join(folderWith(), "commands.md");
  const check = () => runMytool(["docs", "--output", path, "--check"], { cwd });
  expect(await check()).toMatchObject({ status: 1, stderr: expect.stringContaining(`stale: ${path}`) });
  expect(existsSync(path)).toBe(false);
  await runMytool(["docs", "--output", path], { cwd });
  writeFileSync(path, readFileSync(path, "utf8").replaceAll("\n", "\r\n"));
  expect(await check()).toMatchObject({ status: 0, stdout: "The reference is up to date.\n" });
  writeFileSync(path, "edited");
  expect([(await check()).status, readFileSync(path, "utf8")]).toEqual([1, "edited"]);
});

test("the man page of a command that is gone is stale and is removed, and no other file is touched", async () => {
  const folder = folderWith({ "mytool-notes.1": ".TH NOTES 1\n" });
  const words = ["docs", "--format", "man", "--output", folder];
  await runMytool(words, { cwd: folder });
  await runMytool(words, { cwd });
  const before = readdirSync(folder);
  const { mtimeMs } = statSync(join(folder, "acme-shop.1"));
  writeFileSync(join(folder, "mytool-gone.1"), readFileSync(join(folder, "acme-shop.1")));
  expect(await runMytool([...words, "--check"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("mytool-gone.1"),
  });
  expect(JSON.parse((await runMytool([...words, "--json"], { cwd })).stdout)).toEqual({
    changed: [join(folder, "mytool-gone.1")],
  });
  expect(readdirSync(folder)).toEqual(before);
  expect(before).toEqual(expect.arrayContaining(["mytool-notes.1", "mytool-ls.1"]));
  expect(statSync(join(folder, "acme-shop.1")).mtimeMs).toBe(mtimeMs);
});

test("a man page that someone wrote is not replaced by a generated one of the same name", async () => {
  const folder = folderWith({ "acme-shop.1": ".TH SHOP 1\n" });
  expect(await runMytool(["docs", "--format", "man", "--output", folder], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("acme-shop.1"),
  });
  expect([readdirSync(folder), readFileSync(join(folder, "acme-shop.1"), "utf8")]).toEqual([
    ["acme-shop.1"],
    ".TH SHOP 1\n",
  ]);
});

test.for([
  [["--check"], "--check needs --output"],
  [["--output", "src"], "src is a folder"],
  [["--format", "man", "--output", "package.json"], "package.json is a file"],
  [["--project", "src/shop.ts"], "mytool run src/shop.ts"],
  [["--project", "absent"], "There is no folder absent"],
  [["--project", ".", "--plugins"], "not both"],
] as const)("docs %j is a usage error", async ([words, cause]) => {
  expect(await runMytool(["docs", ...words], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});
