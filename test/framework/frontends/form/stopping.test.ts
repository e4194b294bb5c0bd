// How runs end when they do not listen. Most of these wait out the 5 seconds before the kill, so they do it together.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { mytool } from "../../../support/cli.js";
import { PATIENCE, startForm } from "../../../support/form.js";
import { folderWithKitchen } from "../../../support/kitchen.js";
import { watchSpin } from "../../../support/processes.js";

async function openKitchen() {
  const cwd = folderWithKitchen();
  return { cwd, form: await startForm(["run", "kitchen.ts", "gui", "--no-open"], cwd, { XDG_STATE_HOME: cwd }) };
}

// Or each server would build it.
beforeAll(() => expect(mytool(["run", "kitchen.ts", "total"], { cwd: folderWithKitchen() }).status).toBe(0));

describe.concurrent("a run that never yields", () => {
  it.each(["false", "true"])("is heard and cancelled, with all it started (stubborn: %s)", async (stubborn) => {
    const { cwd, form } = await openKitchen();
    const run = await form.begin("spin", { stubborn: [stubborn] });
    const gone = await watchSpin(cwd);
    await form.until(run, ({ log }) => log[0]?.text === "Spinning");
    await form.ask("cancel", { run });
    await gone();
    expect((await form.until(run)).status).toBe("cancelled");
  });

  it.each(["SIGINT", "SIGKILL"] as const)("ends when the server gets %s, and the uploads go too", async (signal) => {
    const { cwd, form } = await openKitchen();
    await form.until(await form.begin("kitchen cook"), ({ progress }) => progress !== undefined);
    await form.begin("spin");
    const gone = await watchSpin(cwd);
    const upload = await form.upload("a.txt", "a");
    expect(existsSync(upload)).toBe(true);
    form.child.kill(signal);
    expect((await form.ended).status).toBe(signal === "SIGINT" ? 130 : null);
    await gone();
    await vi.waitUntil(() => form.has("oven-off") && !existsSync(dirname(dirname(upload))), PATIENCE);
    if (signal === "SIGKILL") return;

    const folder = join(cwd, "mytool/history");
    const stored = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
    expect(stored, "both runs are in the history").toMatchObject([{ runs: { length: 2 } }]);
  });
});
