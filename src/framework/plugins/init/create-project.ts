import { chmodSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../../api/errors.js";
import { readPackage } from "../../runtime/program/package.js";
import type { ToolContext } from "../run-tool.js";
import { packMytool } from "./pack-mytool.js";
import { listFirstSteps, type InitReport, type Plan } from "./plan.js";
import { generateScaffold } from "./scaffold.js";

/** Writes a new package into a folder that is missing or empty. */
export async function createProject(tools: ToolContext, folder: string, plan: Plan): Promise<InitReport> {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats?.isDirectory() === false) throw new UsageError(`${folder} is a file. Name a new or empty folder.`);
  if (stats && readdirSync(folder).some((name) => name !== ".git" && name !== ".DS_Store"))
    throw new UsageError(
      `${folder} is not empty, and has no package.json. Name a new or empty folder, or run "npm init" there first.`,
    );

  const [tarball, bytes] = await packMytool(tools);
  const files = new Map([...generateScaffold(plan, readPackage(tools.home), tarball), [tarball, bytes]]);
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { flag: "wx" });
    if (path.startsWith("bin/")) chmodSync(join(folder, path), 0o755);
  }
  return { name: plan.name, kind: plan.kind, files: [...files.keys()], nextSteps: listFirstSteps(plan) };
}
