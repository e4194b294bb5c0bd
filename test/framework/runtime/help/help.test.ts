import { expect, test } from "vitest";
import { mytool } from "../../../support/cli.js";
import { fixturePath, useFixture } from "../../support.js";

const run = useFixture("documented.ts");
const help = (...argv: string[]) => run([...argv, "--help"]).stdout.replaceAll(fixturePath("documented.ts"), "FILE");

test("a TSDoc comment becomes clean help", () => {
  expect(help("timer", "start")).toMatchInlineSnapshot(`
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
      -w, --wait <number>     Deprecated: Use \`--timeout\`.
      -o, --output <string>   Where to write. (default: the current folder)

    Global options:
      --help, --interactive, --json, --output-format, --raw-cells, --config, --yes, --quiet, --debug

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

test("everyday JSDoc is read too", () => {
  expect(help("everyday")).toMatchInlineSnapshot(`
    "Written in everyday JSDoc.

    Usage: mytool run FILE everyday <name> [options]

    Arguments:
      <name>  the name to greet (string)

    Options:
      -t, --times <number>  how often (default: 2)
      -l, --loud            shouts

    Global options:
      --help, --interactive, --json, --output-format, --raw-cells, --config, --yes, --quiet, --debug

    Returns:
      the greeting
    "
  `);
});

test("a topic lists its commands, less the hidden ones", () => {
  expect(help("timer")).toMatch(/^Keeps time\.\n[^]*timer start +Starts a new timer/);
  expect(help()).not.toContain("stop");
  expect(run(["timer"]).stdout).toBe(run(["help", "timer"]).stdout);
});

test("a command lists those under it", () => {
  expect(mytool(["plugins", "--help"]).stdout).toMatch(/Commands:\n {2}plugins install /);
});

test("what is deprecated still runs, with a warning", () => {
  expect(run(["timer", "stop"])).toEqual({
    status: 0,
    stdout: "stopped\n",
    stderr: 'Warning: "timer stop" is deprecated. Timers stop by themselves.\n',
  });
  expect(run(["timer", "begin", "x", "--wait", "1", "--trace"]).stderr).toBe(
    "Warning: --wait is deprecated. Use `--timeout`.\n",
  );
});
