import { findFolderHolding } from "../program/package.js";

/** The folder of the running mytool package. */
export function findHome(): string {
  return findFolderHolding("package.json", import.meta.dirname) ?? import.meta.dirname;
}
