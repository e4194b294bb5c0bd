/**
 * What the author of a command imports: the annotations, the value types, the errors and a few helpers for files and text.
 *
 * @module mytool
 */
export type { Context, Progress } from "./framework/api/context.js";
export { around, command, shared, topic } from "./framework/api/decorators.js";
export type { Display, StyledDisplay, TextStyle } from "./framework/api/display.js";
export type { FormattedRows, RowFormat } from "./framework/api/formatted-rows.js";
export type { CommandOptions, ParameterOptions, SharedOptions } from "./framework/api/options.js";
export type { ByteSize, Count, Duration, FilePath, FolderPath, Integer, Secret } from "./framework/api/types.js";
export { CommandError, UsageError } from "./framework/api/errors.js";
export { openInput } from "./framework/util/files.js";
export { writeFileAtomically } from "./framework/util/write-atomically.js";
export { formatDelimitedRow } from "./framework/runtime/render/delimited.js";
export { formatShellCommand, quoteForShell } from "./framework/util/shell.js";
export { displayWidth } from "./framework/util/text-width.js";
