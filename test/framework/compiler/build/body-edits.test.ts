import { cpSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { folderWith } from "../../../support/cli.js";
import { build, CLI, snapshot, write, writePackage } from "./support.js";

/** Each `{{name}}` is a place for an edit. `options` and `level` are bodies from which a flag's type is inferred. */
const TEMPLATES = {
  "src/main.ts": `import { level, twice, options } from "./helper.js";
/** Greets.
 * @param name - {{doc}}
 * @command */
export function greet(name: string, times: {{type}}) {{{body}}}
/** Doubles. @command */
export const double = (count: number) => {{expression}};
/** Configures. @command */
export function configure(settings: ReturnType<typeof options>, depth = level()): unknown {{{other}}}`,
  "src/helper.ts": `export function twice(count: number) {{{helper}}}
export function options() {{{options}}}
export const level = () => {{level}};`,
};
const BODIES = [
  " return 1; ",
  "\n  const text = `}${1}{`;\n  return text; // }\n",
  " if (Date.now()) { return /}/; } ",
  " return 1; }\n/** Sneaks in. @command */\nexport function sneak() { ",
  " return 1; }\nexport function unused() { ",
  " /* ",
  " */ ",
  " return ( ",
  " /** @command */ function nested() {} ",
];
const CHOICES = {
  doc: ["Who.", "Whom."],
  type: ["number", "string"],
  body: BODIES,
  other: BODIES,
  helper: BODIES,
  expression: [
    "twice(count)",
    "\n  count * 2",
    "{ return count; }",
    "1;\n/** Adds. @command */\nexport const add = () => 2",
    "1, more = 2",
  ],
  options: [" return { size: 1 }; ", ' return { size: "big" }; ', " return { size: 1, deep: true }; "],
  level: ["1 + 1", '"high" + ""'],
};
type State = Record<keyof typeof CHOICES, string>;

const START = Object.fromEntries(Object.entries(CHOICES).map(([name, [first]]) => [name, first])) as State;
const fill = (state: State) =>
  Object.fromEntries(
    Object.entries(TEMPLATES).map(([path, text]) => [
      path,
      text.replace(/\{\{(\w+)\}\}/g, (_all, name: keyof State) => state[name]),
    ]),
  );

/** What a build says and writes, apart from the runtime, which is only copied. */
async function describeBuild(root: string, cacheFolder?: string) {
  try {
    const { wasChecked, ...report } = await build(root, { cacheFolder });
    const files = ["specs", "modules"].map((folder) => snapshot(join(root, "dist/mytool", folder)));
    return { wasChecked, result: { report, files } };
  } catch (error) {
    return { wasChecked: true, result: (error as Error).message };
  }
}

test("after any edits, a build with the cache equals one without", async () => {
  const edit = fc
    .constantFrom(...(Object.keys(CHOICES) as (keyof State)[]))
    .chain((name) => fc.constantFrom(...CHOICES[name]).map((text) => ({ [name]: text })));
  const root = writePackage(CLI, fill(START));
  const cacheFolder = folderWith();
  await build(root, { cacheFolder });
  const warm = folderWith();
  cpSync(cacheFolder, warm, { recursive: true });
  let reused = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 2, maxLength: 4 }), async (edits) => {
      rmSync(cacheFolder, { recursive: true });
      cpSync(warm, cacheFolder, { recursive: true });
      let state = START;
      for (const change of edits) {
        write(root, fill((state = { ...state, ...change })));
        const cached = await describeBuild(root, cacheFolder);
        // A build that ran the type checker is a fresh one already.
        if (cached.wasChecked) continue;
        reused++;
        expect(cached.result).toEqual((await describeBuild(root)).result);
      }
    }),
    { numRuns: 8 },
  );
  expect(reused).toBeGreaterThan(2);
});

test("only an edit that could change a spec runs the type checker", async () => {
  const root = writePackage(CLI, fill(START));
  const cacheFolder = folderWith();
  let state = START;
  const isChecked = async (change: Partial<State>) => {
    write(root, fill((state = { ...state, ...change })));
    return (await describeBuild(root, cacheFolder)).wasChecked;
  };
  expect(await isChecked({})).toBe(true);
  expect(await isChecked({ body: BODIES[1], helper: BODIES[2], expression: "\n  count * 2" })).toBe(false);
  const moved = await describeBuild(root, cacheFolder);
  expect(moved.result).toMatchObject({
    report: { warnings: expect.arrayContaining([expect.stringContaining("main.ts:10:")]) },
  });
  expect(moved.result).toEqual((await describeBuild(root)).result);
  expect(await isChecked({ body: " /* ", other: " */ " })).toBe(true);
  state = START;
  await isChecked({});
  for (const change of [
    { helper: BODIES[4] },
    { options: CHOICES.options[1] },
    { level: CHOICES.level[1] },
    { doc: "Whom." },
    { expression: "1, more = 2" },
  ])
    expect(await isChecked(change), JSON.stringify(change)).toBe(true);
});

test("a file saved in the millisecond in which the build starts is cached like any other", async () => {
  const root = writePackage(CLI, fill(START));
  const cacheFolder = folderWith();
  write(root, { "package.json": CLI });
  // Date.now drops the fraction of a millisecond that a file's time keeps.
  vi.spyOn(Date, "now").mockReturnValueOnce(Math.floor(statSync(join(root, "package.json")).ctimeMs));
  await build(root, { cacheFolder });
  expect((await build(root, { cacheFolder })).wasChecked).toBe(false);
});
