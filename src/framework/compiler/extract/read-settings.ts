// Checks the settings under "mytool" in package.json that become part of every spec.
import { existsSync, readFileSync } from "node:fs";
import type { CommandSpec } from "../../spec/types.js";
import { isPlainObject } from "../../spec/values/parse-composite.js";
import { didYouMean } from "../../util/suggest.js";
import type { Diagnostics, SourceLocation } from "./diagnostics.js";
import { STYLE, type Shape } from "./option-table.js";
import { ts } from "./typescript.js";

export interface Settings {
  readonly style?: CommandSpec["style"];
  readonly envPrefix?: string;
  readonly config?: string;
  readonly dotenv?: boolean;
}

const matching = (name: string, pattern: RegExp): Shape => ({
  name,
  fits: (value) => typeof value === "string" && pattern.test(value),
});

const SHAPES: Readonly<Record<keyof Settings, Shape>> = {
  style: STYLE,
  envPrefix: matching('the start of a variable\'s name, such as "KUBE"', /^[A-Za-z_]\w*$/),
  config: matching(
    'a file\'s name with no folder and no extension, such as "kube"',
    /^(?!.*\.(toml|json|ya?ml)$)\.?[\p{L}\d_][\p{L}\d_.-]*$/u,
  ),
  dotenv: { name: "true or false", fits: (value) => typeof value === "boolean" },
};

/** @param path - The package.json that the settings come from. */
export function readSettings(settings: unknown, path: string, diagnostics: Diagnostics): Settings {
  const locate = (key: string): SourceLocation => {
    const text = existsSync(path) ? readFileSync(path, "utf8") : "";
    const offset = text.indexOf(`"${key}"`, text.search(/"mytool"\s*:\s*[^"\s]/));
    return { file: ts.parseJsonText(path, text), offset: Math.max(0, offset) };
  };
  if (settings === undefined) return {};
  if (!isPlainObject(settings)) {
    diagnostics.error(locate("mytool"), 'The "mytool" settings are not an object.', 'Write "mytool": { ... }.');
    return {};
  }
  const valid = Object.entries(settings).filter(([key, value]) => {
    const shape = Object.hasOwn(SHAPES, key) ? SHAPES[key as keyof Settings] : undefined;
    // Other parts of the build have settings of their own.
    const suggestion = shape ? "" : didYouMean(key, Object.keys(SHAPES)).trim();
    if (suggestion) diagnostics.error(locate(key), `There is no setting "${key}".`, suggestion);
    if (shape && !shape.fits(value))
      diagnostics.error(
        locate(key),
        `The setting "${key}" cannot be ${JSON.stringify(value)}.`,
        `Write ${shape.name}.`,
      );
    return shape?.fits(value);
  });
  return Object.fromEntries(valid);
}

/** With the prefix `KUBE`, the flag `--dry-run` reads `KUBE_DRY_RUN`. */
export function nameVariable(prefix: string, flag: string): string {
  return `${prefix.replace(/_$/, "")}_${flag.replace(/[.-]/g, "_").toUpperCase()}`;
}
