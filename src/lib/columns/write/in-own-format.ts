import { isUtf8 } from "node:buffer";
import { CommandError, type Context, type FormattedRows } from "mytool";
import { warn } from "../messages.js";
import { findLastLineEnd } from "../scan/batch.js";
import type { Table } from "../sniff/open-table.js";
import { deliver, type Blocks } from "./write-output.js";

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

/**
 * Writes a delimited file's blocks to `output`, or gives them back as the result of a command. Printed as JSON, that
 * result holds only pieces of text, so it then says how to get rows.
 *
 * @param release - Lets go of the inputs, however the writing ends.
 */
export async function deliverFile(
  blocks: Blocks,
  { output, inputs, context }: { output: string | undefined; inputs: readonly string[]; context: Context | undefined },
  release: () => void,
): Promise<AsyncIterable<Uint8Array> | undefined> {
  // The iterator has to copy each block, as its caller may keep them. Printing keeps none.
  async function* lendBlocks(): Blocks {
    try {
      yield* blocks;
    } finally {
      release();
    }
  }
  const formatRows: FormattedRows["formatRows"] = ({ name }) => {
    if (name !== "ndjson") return lendBlocks();
    const advice = "For rows, leave out that flag and pipe the output to: mytool columns read - --json";
    warn(context, `The output is a delimited file, so the JSON holds pieces of its text and not its rows. ${advice}`);
    return undefined;
  };
  const bytes = await deliver(blocks, output, inputs, release);
  return bytes && Object.assign(bytes, { formatRows });
}
