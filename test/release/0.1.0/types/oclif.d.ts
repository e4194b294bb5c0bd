/**
 * What the classes that `mytool build` generates import, so that they run inside any oclif CLI.
 *
 * @module mytool/oclif
 */
export { oclifCommand, type OclifCommandClass } from "./framework/oclif/oclif-command.js";
