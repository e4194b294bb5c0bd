// A package's own settings, and config files that serve several commands.
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../../support/cli.js";
import { useSource } from "../../../support/in-process.js";

const run = useSource(
  `/** Serves. @command */
  export function serve(port = 80, dryRun = false, host = "") { return { port, dryRun, host, other: process.env.KUBE_TEST_OTHER }; }
  /** Migrates. @command */
  export function migrate(options: { db?: { url: string }; steps?: number }) { return options; }`,
  {
    "package.json": JSON.stringify({
      name: "kube",
      mytool: { envPrefix: "KUBE", config: "kube", dotenv: true, style: "gnu" },
    }),
  },
);
const serveIn = (files: Record<string, string>, line = "", env = {}) => {
  const root = folderWith({ "a/b/.keep": "", ...files });
  return [`serve ${line}`, { cwd: join(root, "a/b"), env: { XDG_CONFIG_HOME: join(root, "home"), ...env } }] as const;
};

test("the prefix gives each flag a variable, and the style is the package's", async () => {
  expect(await run.json(...serveIn({}, "--po 1", { KUBE_DRY_RUN: "yes" }))).toMatchObject({ port: 1, dryRun: true });
});

test.each([
  [{ "kube.toml": "port = 1", "a/kube.yaml": "port: 2", "home/kube/kube.json": '{"port":3}' }, 2],
  [{ "kube.toml": "port = 1", "home/kube/kube.json": '{"port":3}' }, 1],
  [{ "home/kube/kube.json": '{"port":3}' }, 3],
  [{ "home/kube/config.toml": "port = 4" }, 4],
  [{ "home/kube.toml": "port = 5" }, 5],
  [{}, 80],
])("the nearest config file is found (%#)", async (files, port) =>
  expect((await run.json(...serveIn(files))).port).toBe(port),
);

test("two config files in one folder are refused", async () => {
  expect(await run.refusal(...serveIn({ "kube.toml": "port = 1", "kube.yaml": "port: 2" }))).toMatch(
    /Both .*kube.toml and .*kube.yaml exist/s,
  );
});

test("files that are named replace the one that would be found, and the later wins", async () => {
  const files = { "kube.toml": "dry-run = true", "a/b/1.toml": 'port = 1\nhost = "h"', "a/b/2.toml": "port = 2" };
  expect(await run.json(...serveIn(files, "--config 1.toml --config 2.toml"))).toEqual({
    port: 2,
    host: "h",
    dryRun: false,
  });
});

test("a key of another command is passed over, and one of no command is refused", async () => {
  expect((await run.json(...serveIn({ "kube.toml": 'port = 1\nsteps = 2\n[db]\nurl = "u"' }))).port).toBe(1);
  expect(await run.refusal(...serveIn({ "kube.toml": '[db]\nulr = "u"' }))).toContain('Unknown key "db.ulr"');
  expect(await run.refusal(...serveIn({ "kube.toml": "[serve]\nsteps = 2" }))).toContain('Unknown key "steps"');
});

test("of ten thousand unknown keys, a few are named and the rest counted", async () => {
  const message = await run.refusal(
    ...serveIn({ "kube.toml": Array.from({ length: 10_000 }, (_, index) => `key${index} = 1`).join("\n") }),
  );
  expect(message).toContain("And 9990 more problems.");
  expect(message.length).toBeLessThan(2000);
});

test(".env comes after the environment and before the config file, and lasts only for the run", async () => {
  const dotenv =
    '\ufeff# note\r\n  # indented\r\nEMPTY=\r\nexport KUBE_PORT = 2 # why\r\nKUBE_HOST=lost\r\nKUBE_TEST_OTHER="two\r\n# lines"\r\n';
  const files = { "a/b/.env": dotenv, "kube.toml": "port = 1" };
  expect(await run.json(...serveIn(files, "", { KUBE_HOST: "real" }))).toMatchObject({
    port: 2,
    host: "real",
    other: "two\n# lines",
  });
  expect(process.env.KUBE_PORT).toBeUndefined();
});

test.each([
  ["A=1\nKUBE_PORT 2", ".env:2 is not NAME=value."],
  ['A="open\nKUBE_PORT=2', "never closed"],
])("a damaged .env is refused (%#)", async (text, message) =>
  expect(await run.refusal(...serveIn({ "a/b/.env": text }))).toContain(message),
);
