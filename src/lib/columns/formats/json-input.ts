// Gives JSON or JSON Lines as CSV under a header, with the two passes that `store` makes.
import type { Context } from "mytool";
import type { ByteSource, Chunks } from "../input/byte-source.js";
import { TextSource } from "../input/text-source.js";
import { JsonRecords } from "../write/json-records.js";
import { findStoreLoops } from "../write/records.js";
import { writeRows } from "../write/store-records.js";
import { Survey } from "../write/survey.js";
import type { ConvertedInput } from "./convert.js";
import { CONVERTED_STYLE, DECLARED_OPTIONS, keepStart } from "./csv-text.js";

export async function openJson(
  bytes: ByteSource,
  encoding: string | undefined,
  context: Context | undefined,
): Promise<ConvertedInput> {
  const records = new JsonRecords(await TextSource.decode(bytes, encoding, context));
  try {
    const survey = await new Survey(findStoreLoops()).read(records);
    async function* convert(): Chunks {
      for await (const block of writeRows(records, survey, CONVERTED_STYLE, "")) yield Buffer.from(block);
    }
    return {
      format: "json",
      name: bytes.name,
      options: DECLARED_OPTIONS,
      columns: survey.columns.map(({ name, type }) => ({ name, type })),
      size: records.size ?? 0,
      get position() {
        return records.position;
      },
      read: keepStart(convert),
      close: () => records.close(),
    };
  } catch (error) {
    records.close();
    throw error;
  }
}
