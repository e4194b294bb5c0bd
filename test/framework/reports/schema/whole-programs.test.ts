import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bindValues } from "../../../../src/framework/runtime/bind/bind.js";
import { readData } from "../../../../src/framework/runtime/bind/from-data.js";
import { useSource } from "../../../support/in-process.js";

const SOURCE = `import { shared } from "mytool";
  /** A zone. */ @shared({ global: true }) export class Zone { /** @param zone - Where. */ constructor(readonly zone = "eu") {} }
  interface Options { /** Fast. @conflicts best @group Speed */ fast?: boolean; /** Best. @group Speed */ best?: boolean }
  /** Saves. @param target - Where it goes. @command @main */
  export function save(target: { kind: "s3"; bucket: string; acl?: string } | { kind: "disk"; folder: string },
    options: Options, login?: { token: string } | { user: string; password: string }) {}`;
const run = useSource(SOURCE);
const changed = useSource(
  SOURCE.replace("function save", "function store").concat("\n/** Lists. @command */\nexport function list() {}"),
);
const withoutMain = useSource(SOURCE.replace("@main", "").replace("{ global: true }", ""));

test("the input schema takes just the sets of flags that bind does", async () => {
  const [spec] = (await run.json("schema")).commands;
  const isValid = new Ajv2020({ strict: false }).compile(spec.inputSchema);
  const sometimes = (...values: unknown[]) => fc.option(fc.constantFrom(...values), { nil: undefined, freq: 2 });
  const texts = Object.fromEntries(
    ["bucket", "acl", "folder", "token", "user", "password"].map((name) => [name, sometimes("x")]),
  );
  const data = fc.record({
    ...texts,
    kind: sometimes("s3", "disk"),
    target: sometimes({ kind: "disk", folder: "f" }, undefined),
    fast: sometimes(true, false),
    best: sometimes(true),
  });
  let accepted = 0;
  for (const sample of JSON.parse(JSON.stringify(fc.sample(data, 3000)))) {
    const binds = await bindValues(spec, readData(spec, sample, "data"), {}).then(
      () => true,
      () => false,
    );
    expect(isValid(sample), JSON.stringify(sample)).toBe(binds);
    accepted += Number(binds);
  }
  expect(accepted).toBeGreaterThan(30);
});

test("the reference has groups, members and shared flags, under no command word", async () => {
  const page = (await run("docs")).stdout;
  expect(page).toMatch(/^## `mytool run \S+program\.ts`$/m);
  expect(page).toContain(
    "Where it goes. Give one of:\n\n```text\n--kind s3 --bucket <string> [--acl <string>]\n--kind disk --folder <string>",
  );
  expect(page).toMatch(/\*\*Speed\*\*\n\n- `-f, --fast`/);
  expect(page).toContain("`--zone <string>`");
  expect((await run("docs --format man")).stdout).toMatch(/\.SH SYNOPSIS\n.*program\.ts \(.*kind s3[^]*\.SH "SPEED"/);
});

test("a main command may be renamed, but must stay the main one and keep its shared flags", async () => {
  const stdin = (await run("schema")).stdout;
  expect(await changed.json("compat -", { stdin })).toEqual([]);
  const { status, stdout } = await withoutMain("compat -", { stdin });
  expect([status, stdout]).toEqual([1, "save: it is no longer the main command.\nsave: --zone was removed.\n"]);
});
