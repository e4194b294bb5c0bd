import { readdirSync, readFileSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { openHistory } from "../../../../src/framework/frontends/history/history.js";
import type { CommandSpec } from "../../../../src/framework/spec/types.js";
import { folderWith } from "../../../support/cli.js";

const FILE = "mytool/history/commands.json";
const specify = (id: string, kinds: Record<string, string>, more = {}) =>
  ({ id, inputs: Object.entries(kinds).map(([name, kind]) => ({ name, type: { kind } })), ...more }) as CommandSpec;
const SEND = specify("send", { to: "string", token: "secret" });
const answer = (words: Record<string, string>) => new Map(Object.entries(words).map(([name, word]) => [name, [word]]));

function open(files: Record<string, string> = {}, words = ["mytool"], state = folderWith(files)) {
  const warnings: string[] = [];
  const history = openHistory({ words }, { XDG_STATE_HOME: state }, (message) => warnings.push(message));
  const listAnswers = (spec = SEND) => history.list(spec).map(({ answers }) => Object.fromEntries(answers));
  return { history, listAnswers, warnings, state, path: join(state, FILE) };
}

// It comes first, since the lock library installs its listeners as it loads.
test("locking leaves no listener that would keep Ctrl-C from ending a busy command", async () => {
  const before = process.listeners("SIGINT");
  await open().history.record(SEND, answer({ to: "a" }));
  expect(process.listeners("SIGINT")).toEqual(before);
});

test("runs are kept by command, newest first, once each, with no secret, for their owner alone", async () => {
  const { history, listAnswers, path } = open();
  await Promise.all(["a", "b", "a"].map((to) => history.record(SEND, answer({ to, token: "hunter22" }))));
  await history.record(specify("other", { to: "string" }), answer({ to: "c" }));
  expect(listAnswers()).toEqual([{ to: ["a"] }, { to: ["b"] }]);
  expect(readFileSync(path, "utf8")).not.toContain("hunter22");
  expect([statSync(path).mode & 0o777, statSync(dirname(path)).mode & 0o777]).toEqual([0o600, 0o700]);
});

test.each([
  ["a dead writer's lock", `${FILE}.lock/x`, 1],
  ["the lock file of an older mytool", `${FILE}.lock`, 1],
  ["a lock from before the clock was set back", `${FILE}.lock`, Date.now() / 1000 + 3600],
])("%s stops nobody", async (_name, file, time) => {
  const { history, path, listAnswers } = open({ [file]: "" });
  utimesSync(`${path}.lock`, time, time);
  await history.record(SEND, answer({ to: "a" }));
  expect([listAnswers(), readdirSync(dirname(path))]).toEqual([[{ to: ["a"] }], ["commands.json"]]);
});

test("writers that share nothing but the file lose no run", async () => {
  const { state, path, listAnswers } = open();
  await Promise.all([..."abcdef"].map((to) => open({}, ["mytool"], state).history.record(SEND, answer({ to }))));
  expect(
    listAnswers()
      .flatMap(({ to }) => to)
      .sort(),
  ).toEqual([..."abcdef"]);
  expect(readdirSync(dirname(path))).toEqual(["commands.json"]);
});

test("twenty runs are kept, without long values, passed-through words, or what has since become secret", async () => {
  const { history, listAnswers } = open();
  for (let to = 0; to < 22; to++) await history.record(SEND, answer({ to: String(to) }));
  expect([listAnswers().length, listAnswers()[0]]).toEqual([20, { to: ["21"] }]);
  expect(listAnswers(specify("send", { to: "secret" }))[0]).toEqual({});
  const relay = specify("relay", { a: "string", b: "string", c: "string" }, { passThrough: true, positionals: ["c"] });
  await history.record(relay, answer({ a: "kept", b: "x".repeat(5000), c: "--token=x" }));
  expect(listAnswers(relay)).toEqual([{ a: ["kept"] }]);
});

test.each(["", "{", "null", '{"runs":[]}', '{"version":1,"runs":[{"command":"send","time":"","answers":{"to":1}}]}'])(
  "the damaged file %j is set aside, beside an earlier one",
  async (content) => {
    const { history, listAnswers, warnings, path } = open({ [FILE]: content, [`${FILE}.damaged`]: "earlier" });
    await history.record(SEND, answer({ to: "a" }));
    expect(listAnswers()).toEqual([{ to: ["a"] }]);
    expect(warnings).toEqual([expect.stringContaining(`${path}.damaged-2`)]);
    expect([".damaged", ".damaged-2"].map((end) => readFileSync(path + end, "utf8"))).toEqual(["earlier", content]);
  },
);

test("a newer version's file is left alone", async () => {
  const { history, listAnswers, path } = open({ [FILE]: '{"version":2}' });
  await history.record(SEND, answer({ to: "a" }));
  expect([listAnswers(), readdirSync(dirname(path)), readFileSync(path, "utf8")]).toEqual([
    [],
    ["commands.json"],
    '{"version":2}',
  ]);
});

test("a state folder that cannot be made stops nothing", async () => {
  const { history, listAnswers, warnings } = open({ mytool: "a file" });
  await history.record(SEND, answer({ to: "a" }));
  expect([listAnswers(), warnings]).toEqual([[], [expect.stringContaining("were not saved")]]);
});

test("files under run are told apart by their real path", async () => {
  const folder = folderWith({ "a/shop.ts": "", "b/shop.ts": "" });
  symlinkSync(join(folder, "a/shop.ts"), join(folder, "link.ts"));
  const { state, listAnswers } = open();
  const under = (file: string) => open({}, ["mytool", "run", join(folder, file)], state);
  await under("a/shop.ts").history.record(SEND, answer({ to: "a" }));
  expect([under("link.ts").listAnswers(), under("b/shop.ts").listAnswers(), listAnswers()]).toEqual([
    [{ to: ["a"] }],
    [],
    [],
  ]);
});
