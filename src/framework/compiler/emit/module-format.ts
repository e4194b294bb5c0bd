// Tells CommonJS from ES modules, as Node and TypeScript do.
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { findFolderHolding, readPackage } from "../../runtime/program/package.js";

/** Whether a file's extension or package makes it an ES module. Otherwise tsc and tsx turn its imports into `require`. */
export function isDeclaredModule(path: string): boolean {
  const letter = /\.([cm])[jt]s$/.exec(path)?.[1];
  if (letter !== undefined) return letter === "m";
  const folder = findFolderHolding("package.json", dirname(path));
  return folder !== undefined && readPackage(folder).type === "module";
}

/** Whether source text exports through `module.exports`, `exports` or `export =`, and has no ES export. */
export function exportsAsCommonJs(text: string): boolean {
  return (
    /\bmodule\.exports\b|(?<![.\w$])exports\.[\w$]+\s*=|^export\s*=/m.test(text) && !/^\s*export\s+[^=\s]/m.test(text)
  );
}

/** Whether Node loads a JavaScript file as CommonJS. In a package with no `type`, it goes by the syntax. */
export function loadsAsCommonJs(path: string): boolean {
  if (!path.endsWith(".js")) return /\.(cjs|node)$/.test(path);
  if (isDeclaredModule(path)) return false;
  const text = readFileSync(path, "utf8");
  return (
    !/^(export|import)\s*[\w{*"']/m.test(text.replace(/^exports\b/gm, "")) ||
    /\bmodule\.exports\b|\b__esModule\b/.test(text)
  );
}
