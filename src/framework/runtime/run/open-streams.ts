// Makes the value of each `AsyncIterable` parameter: the items of a file or a pipe, each checked as it is read.
import type { Context } from "../../api/context.js";
import { UsageError } from "../../api/errors.js";
import { labelInput } from "../../spec/inspect.js";
import type { ArgumentSpec, CommandSpec } from "../../spec/types.js";
import { openInput } from "../../util/files.js";
import type { Binding } from "../bind/bind.js";
import { findStreamInput, runSchema } from "../bind/standard-schema.js";
import type { Implementation } from "../program/implementation.js";
import { ItemParser } from "../streams/item-parser.js";
import { readRecords, type RecordBatch } from "../streams/read-records.js";
import type { Frontend } from "./frontend.js";

interface StreamSurroundings {
  readonly loadExport: Implementation["loadExport"];
  readonly context: Context;
  readonly frontend: Frontend;
}

/** Puts an iterable in place of each stream's path. Nothing is opened until the command reads it. */
export async function openStreams(
  spec: CommandSpec,
  bound: Binding & { readonly schemaOutputs: ReadonlyMap<ArgumentSpec, unknown> },
  { loadExport, context, frontend }: StreamSurroundings,
): Promise<Pick<typeof bound, "values" | "schemaOutputs">> {
  const [values, schemaOutputs] = [new Map(bound.values), new Map(bound.schemaOutputs)];
  const streams = spec.inputs.filter(({ name, type }) => type.kind === "stream" && values.has(name));
  const [first, second] = streams
    .filter(({ name }) => values.get(name) === "-")
    .map((input) => labelInput(spec, input));
  if (second !== undefined)
    throw new UsageError(`${first} and ${second} cannot both read standard input. Give one a file.`);

  for (const input of streams) {
    const given = values.get(input.name) as string | unknown[];
    const item = input.type.kind === "stream" ? input.type.item : undefined;
    const name = Array.isArray(given) ? labelInput(spec, input) : given === "-" ? "standard input" : given;
    const wrapper = [...bound.used].find((part) => part.kind === "schema" && findStreamInput(spec, part) === input);
    const schema = wrapper?.kind === "schema" ? await loadExport(wrapper.schema) : undefined;
    const open = (path: string): AsyncIterable<Uint8Array> => openInput(path, context);
    const iterate = (): AsyncIterator<unknown> => {
      if (item === undefined) return open(String(given))[Symbol.asyncIterator]();
      const parser = new ItemParser(input, item, name, Array.isArray(given) ? "item" : "line");
      const batches = Array.isArray(given)
        ? [{ data: given, lines: given.map((_, index) => index + 1) }]
        : readRecords(open(given), item, {
            name,
            warn: context.warn,
            loadTextReader: frontend.loadTextReader,
            expectColumns: parser.expectColumns,
          });
      return checkItems(batches, parser, schema);
    };
    // A file can be read again from its start. A pipe goes on from where it was.
    let once: AsyncIterator<unknown> | undefined;
    const iterable = { [Symbol.asyncIterator]: given === "-" ? () => (once ??= iterate()) : iterate };
    values.set(input.name, iterable);
    if (wrapper) schemaOutputs.set(wrapper, iterable);
  }
  return { values, schemaOutputs };
}

async function* checkItems(
  batches: Iterable<RecordBatch> | AsyncIterable<RecordBatch>,
  parser: ItemParser,
  schema: unknown,
): AsyncGenerator<unknown> {
  for await (const { names, data, lines } of batches) {
    if (names !== undefined) parser.readHeader(names);
    for (let index = 0; index < data.length; index++) {
      const line = lines[index] ?? 0;
      const item =
        names === undefined ? parser.parse(data[index], line) : parser.parseCells(data[index] as string[], line);
      if (schema === undefined) yield item;
      else {
        const { value, issues } = await runSchema(schema, item);
        const [issue] = issues;
        if (issue) throw parser.refuse(line, issue.path.map(String).join(".") || undefined, issue.message);
        yield value;
      }
    }
  }
}
