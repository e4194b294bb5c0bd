import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, folderWith, mytool } from "../support/cli.js";
import { exceptions, RECORD, sessions } from "./record.js";
import { findDifferences, prepareSession, type Step } from "./replay.js";

test("the record is as it was made", () => {
  const hash = createHash("sha256");
  const names = readdirSync(RECORD, { recursive: true, encoding: "utf8" }).map((name) => name.replaceAll("\\", "/"));
  for (const name of names.sort())
    if (statSync(join(RECORD, name)).isFile()) hash.update(`${name}\0`).update(readFileSync(join(RECORD, name)));
  // If this fails, restore the record from git. A corrected result belongs in the exceptions file.
  expect(hash.digest("hex")).toBe("70600881d838852e9e015f0da1b3c8a170ce21bf7f15c71a0f1c63d545c7444a");
});

function findException(steps: Step[], step: Step) {
  const line = step.argv.join(" ");
  const position = steps.filter(({ argv }) => argv.join(" ") === line).indexOf(step) + 1;
  return exceptions.commands.find(({ run, occurrence = 1 }) => run === line && occurrence === position);
}

function applyException(steps: Step[], step: Step): Step {
  const { fields, ...now } = findException(steps, step)?.now ?? {};
  return { ...step, ...now, ...(fields && { json: { ...(step.json as object), ...fields } }) };
}

/** The plugin's session ends by comparing today's build of it with the release's snapshot. */
function listSteps({ plugin, steps }: (typeof sessions)[number]): Step[] {
  const stdin = readFileSync(join(RECORD, "plugin-schema.json"), "utf8");
  const compat = { argv: ["compat", "-", "--project", "depot", "--json"], stdin, exitCode: 0, json: [] };
  return plugin ? [...steps, compat] : steps;
}

test("each exception has a reason, and changes a recorded step", () => {
  for (const { reason } of Object.values(exceptions).flat()) expect(reason).toMatch(/\w+ \w+ \w+/);
  const changing = sessions.map(listSteps).flatMap((steps) =>
    steps.flatMap((step) => {
      const exception = findException(steps, step);
      return exception && JSON.stringify(applyException(steps, step)) !== JSON.stringify(step) ? [exception] : [];
    }),
  );
  expect(exceptions.commands.filter((exception) => !changing.includes(exception))).toEqual([]);
});

test("no command, flag or short letter of the release is broken", () => {
  const { stdout } = mytool(["compat", join(RECORD, "schema.json"), "--json"], { cwd: folderWith() });
  const breaks: { command: string; kind: string }[] = JSON.parse(stdout);
  const name = ({ command, kind }: { command: string; kind: string }) => `${command}: ${kind}`;
  expect(breaks.map(name).sort(), stdout).toEqual(exceptions.schema.map(name).sort());
});

test.concurrent.for(sessions)(
  "the session $name gives the recorded results",
  { timeout: 300_000 },
  async (session, { expect }) => {
    const runStep = prepareSession(session, RECORD, BIN, folderWith());
    const steps = listSteps(session);
    const differences: string[] = [];
    for (const step of steps) {
      const { exitCode, json, text, files } = applyException(steps, step);
      const { stderr, ...actual } = await runStep(step);
      const found = [
        ...findDifferences({ exitCode, text, files }, actual),
        ...findDifferences(json, actual.json, step.exact, ".json"),
      ];
      if (found.length > 0) differences.push([step.argv.join(" "), ...found, stderr].join("\n  "));
    }
    expect(differences).toEqual([]);
  },
);

test.each([
  ["a new field", { a: 1 }, { a: 1, b: 2 }, false, 0],
  ["a new field in data", { a: 1 }, { a: 1, b: 2 }, true, 1],
  ["a lost field", { a: null }, {}, false, 1],
  ["a new item", [1], [1, 2], false, 1],
  ["an array that became an object", [], {}, false, 1],
  ["another wording", { message: "<string>" }, { message: "new" }, false, 0],
  ["a number that became null", { ratio: "<number>" }, { ratio: null }, false, 1],
  ["a lost item of an open list", { "<includes>": [1, 2] }, [3, 1], false, 1],
])("the comparison judges %s", (_, recorded, actual, exact, count) => {
  expect(findDifferences(recorded, actual, exact)).toHaveLength(count);
});
