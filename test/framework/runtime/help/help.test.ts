import { dirname } from "node:path";
import { runCommand } from "mytool/testing";
import { expect, test } from "vitest";
import { ROOT } from "../../../support/cli.js";
import { useFile } from "../../../support/in-process.js";
import { fixturePath } from "../../support.js";

const run = useFile(fixturePath("documented.ts"));
/** The file is named by a relative path, or the length of the checkout's path would decide where lines wrap. */
async function help(...argv: string[]) {
  const { stdout } = await runCommand(["run", "documented.ts", ...argv, "--help"], {
    cwd: dirname(run.file),
    root: ROOT,
  });
  return stdout.replaceAll("documented.ts", "FILE");
}

test("a TSDoc comment becomes clean help", async () => {
  expect(await help("timer", "start")).toMatchInlineSnapshot(`
    "Starts a new timer, as Timer does.

    Usage: mytool run FILE timer start <label> [options]

    A second paragraph, for user@example.com, with a bold <name> and a link (https://example.com).

    - one item
    - another_item_here

    Arguments:
      <label>  What it times. (string)

    Options:
      -p, --period <number>   Seconds between ticks. (at least 1; default: 120; env: PERIOD)
      -t, --timeout <number>  Seconds to wait; see the timer. (default: 30)
      -o, --output <string>   Where to write. (default: the current folder)
      -w, --wait <number>     Deprecated: Use \`--timeout\`.

    Global options:
      --help, --interactive, --json, --output-format, --raw-cells, --config, --yes, --quiet, --debug, --version

    Returns:
      When it ends (https://example.com/ends).

    Aliases:
      timer begin

    Examples:
      Every two minutes:
        mytool timer start tea --period 120 > ticks.txt
    "
  `);
});

test("everyday JSDoc is read too", async () => {
  expect(await help("everyday")).toMatchInlineSnapshot(`
    "Written in everyday JSDoc.

    Usage: mytool run FILE everyday <name> [options]

    Arguments:
      <name>  the name to greet (string)

    Options:
      -t, --times <number>  how often (default: 2)
      -l, --loud            shouts

    Global options:
      --help, --interactive, --json, --output-format, --raw-cells, --config, --yes, --quiet, --debug, --version

    Returns:
      the greeting
    "
  `);
});

test("a topic lists its commands, less the hidden ones", async () => {
  expect(await help("timer")).toMatch(/^Keeps time\.\n[^]*timer start +Starts a new timer/);
  expect(await help()).not.toContain("stop");
  expect((await run(["timer"])).stdout).toBe((await run(["help", "timer"])).stdout);
});

test("a command lists those under it", async () => {
  expect((await runCommand(["plugins", "--help"])).stdout).toMatch(/Commands:\n {2}plugins install /);
});

test("what is deprecated still runs, with a warning", async () => {
  expect(await run(["timer", "stop"])).toEqual({
    status: 0,
    stdout: "stopped\n",
    stderr: 'Warning: "timer stop" is deprecated. Timers stop by themselves.\n',
  });
  expect((await run(["timer", "begin", "x", "--wait", "1", "--trace"])).stderr).toBe(
    "Warning: --wait is deprecated. Use `--timeout`.\n",
  );
});
