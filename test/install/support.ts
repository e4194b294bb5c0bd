import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fetchPackage } from "../../scripts/fetch-package.js";
import { packMytool } from "../../src/framework/plugins/init/pack-mytool.js";
import { folderWith, ROOT } from "../support/cli.js";

/** The major version of `@oclif/core` that mytool depends on, and the newest. */
export const OCLIF_MAJORS = ["4", "5"] as const;

/** oclif 5 needs Node 22 or later. */
export function findNodeFor(oclifMajor: string): string {
  if (oclifMajor === "4" || parseInt(process.versions.node) >= 22) return process.execPath;
  return join(fetchPackage(`node-${process.platform}-${process.arch}`, "24"), "bin/node");
}

/** A tarball of the checkout as it is built. `npm pack` might build it again, under the other tests. */
export async function packCheckout(): Promise<string> {
  const [, bytes] = await packMytool({ home: ROOT, announce: () => undefined });
  const path = join(folderWith(), "mytool.tgz");
  writeFileSync(path, bytes);
  return path;
}
