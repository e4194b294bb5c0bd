// vitest's global setup: one temporary folder for the whole run, which holds what shared-build.ts makes.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup(): () => void {
  const folder = (process.env.TEST_SHARED_FOLDER = realpathSync(mkdtempSync(join(tmpdir(), "mytool-shared-"))));
  return () => rmSync(folder, { recursive: true, force: true });
}
