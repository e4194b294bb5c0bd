import { isUtf8 } from "node:buffer";
import { CommandError, type Context } from "mytool";
import type { FormattedRows } from "../../../framework/api/formatted-rows.js";
import { warn } from "../messages.js";
import { findLastLineEnd } from "../scan/batch.js";
import type { Table } from "../sniff/open-table.js";
import type { Blocks } from "./write-output.js";

/** Puts blocks of whole records under all that is above a table's rows: its title lines, header and skipped rows. */
export async function* writeInOwnFormat(table: Table, records: Blocks): Blocks {
  const { source, start, lineEnd } = table.body;
  const { bytes: top } = await source.peek(start);
  const isEnded = findLastLineEnd(top, top.length, true) === top.length;
  yield* writeInOwnEncoding(table, isEnded ? top : Buffer.concat([top, Buffer.from(lineEnd)]), records);
}

/** Writes some first lines and blocks of whole records in a table's own encoding, after its byte-order mark. */
export async function* writeInOwnEncoding({ body: { source }, options }: Table, top: Buffer, records: Blocks): Blocks {
  const encode = (block: Buffer): Buffer => {
    const { transcoder, name } = source.encoding;
    if (transcoder === undefined) return block;
    if (isUtf8(block) || options.errors === "replace") return transcoder.fromUtf8(block);
    const advice = "columns read names their line, and --errors replace puts U+FFFD in their place";
    throw new CommandError(`${source.name} has bytes that are not valid ${name}: ${advice}.`, { code: "BAD_ENCODING" });
  };
  let waiting: Buffer | undefined = Buffer.concat([source.mark, encode(top)]);
  for await (const block of records) {
    // Nothing is given before the first records are, so that a command that fails early prints no header.
    if (waiting !== undefined) yield waiting;
    waiting = undefined;
    yield encode(block);
  }
  if (waiting !== undefined) yield waiting;
}

/** Makes the bytes of a file say how to get its rows, if they are printed as JSON, which holds them only as text. */
export function warnIfJson(
  bytes: AsyncIterable<Uint8Array> | undefined,
  command: string,
  context: Context | undefined,
): AsyncIterable<Uint8Array> | undefined {
  const formatRows: FormattedRows["formatRows"] = ({ name }) => {
    const problem = `columns ${command} writes a delimited file, so the JSON holds pieces of its text and not rows.`;
    if (name === "ndjson")
      warn(context, `${problem} For rows, leave out the flag and pipe it to: mytool columns read - --json`);
    return undefined;
  };
  return bytes && Object.assign(bytes, { formatRows });
}
