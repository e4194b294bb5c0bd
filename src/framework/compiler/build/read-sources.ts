import { CommandError } from "../../api/errors.js";
import type { PackageJson } from "../../runtime/program/package.js";
import { countOf } from "../../util/units.js";
import type { Diagnostic } from "../extract/diagnostics.js";
import { extract, type Extraction } from "../extract/extract.js";
import type { ProjectSource } from "../extract/open-project.js";

/** Extracts the specs, passes on the warnings, and fails with every error at once. */
export async function readSources(
  source: ProjectSource & { readonly settings: PackageJson["mytool"] },
  bin: string,
  warn: (message: string) => void,
): Promise<Extraction> {
  const extraction = await extract(source, bin);
  const errors = extraction.diagnostics.filter(({ severity }) => severity === "error");
  const place = ({ file, line, column }: Diagnostic): string => `${file}:${line}:${column}`;
  for (const warning of extraction.diagnostics)
    if (warning.severity === "warning") warn(`${place(warning)}: ${warning.cause} ${warning.fix}`);
  if (errors.length === 0) return extraction;
  const lines = errors.map((error) => `${place(error)}: error: ${error.cause}\n  fix: ${error.fix}`);
  throw new CommandError([`The source has ${countOf(errors.length, "error")}.`, ...lines].join("\n"), {
    code: "BUILD_FAILED",
  });
}
