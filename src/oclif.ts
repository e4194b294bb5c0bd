/**
 * What the classes that `mytool build` generates import, so that they run inside any oclif CLI.
 *
 * @module mytool/oclif
 */
import { SERVICES } from "./entry/services.js";
import { createOclifCommand, type OclifCommandClass } from "./framework/oclif/oclif-command.js";

export type { OclifCommandClass };

/**
 * The base of a class that `mytool build` generates. It is not for use by hand.
 *
 * @param id - The command's name.
 * @param url - The generated file's `import.meta.url`, from which its package's build is found.
 */
export function oclifCommand(id: string, url: string): OclifCommandClass {
  return createOclifCommand(id, url, SERVICES);
}
