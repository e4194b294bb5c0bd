/**
 * What the author of a command imports: the annotations, the value types, the errors and a few helpers for files and text.
 *
 * @module mytool
 */
export type { Context, Progress } from "./framework/annotations/context.js";
export { command, topic } from "./framework/annotations/decorators.js";
export type { CommandOptions, Display, ParameterOptions } from "./framework/annotations/options.js";
export type { ByteSize, FilePath, FolderPath, Integer, Secret } from "./framework/annotations/types.js";
export { CommandError, UsageError } from "./framework/errors/errors.js";
export { openInput } from "./framework/files/open-input.js";
export { writeFileAtomically } from "./framework/files/write-atomically.js";
export { formatDelimitedRow } from "./framework/render/delimited.js";
export { displayWidth } from "./framework/text/width.js";
