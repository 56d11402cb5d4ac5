import type { FieldCodec, Message } from "./field-codecs";
import type { ValueCodec } from "./value-codecs";
import type { WireReader } from "./wire-reader";

export interface NamedField {
  name: string;
  codec: FieldCodec;
}

/** Steps over the field whose tag was just read. */
export type FieldSkipper = (reader: WireReader, tag: number) => void;

/**
 * Builds a message's reader as JavaScript of its own. With the fields named in the source, the engine gives each kind
 * of record one fixed layout, which makes reading, and every later stage, several times faster than one loop for all
 * messages does. Only names and numbers of the schema enter the source, and nothing from a capture.
 */
export function compileMessage(
  fields: readonly NamedField[],
  constants: Message,
  skip: FieldSkipper,
): Pick<ValueCodec<Message>, "zero" | "read"> {
  const helpers: unknown[] = [];
  const helper = (value: unknown): string => `helper${helpers.push(value) - 1}`;

  const initial = [
    ...Object.entries(constants).map(([name, value]) => `${name}: ${JSON.stringify(value)}`),
    ...fields.flatMap(({ name, codec }) => (codec.zero ? [`${name}: ${helper(codec.zero)}()`] : [])),
  ];
  const cases = fields.flatMap(({ name, codec }) =>
    codec.readers.map(
      ([tag, read]) => `case ${tag}: message.${name} = ${helper(read)}(reader, end, message.${name}); break;`,
    ),
  );
  const source = `
    const zero = () => ({ ${initial.join(", ")} });
    function read(reader, enclosingEnd) {
      const end = reader.valueEnd(enclosingEnd);
      const message = zero();
      let unknown;
      while (reader.pos < end) {
        const start = reader.pos;
        const tag = reader.uint32();
        switch (tag) {
          ${cases.join("\n")}
          default: ${helper(skip)}(reader, tag); (unknown ??= []).push(start, reader.pos);
        }
      }
      reader.expectEnd(end);
      if (unknown) message.unknownFields = reader.copy(unknown);
      return message;
    }
    return { zero, read };`;
  const parameters = helpers.map((_, index) => `helper${index}`);
  const instantiate = new Function(...parameters, source) as (...helpers: unknown[]) => ValueCodec<Message>;
  const compiled = instantiate(...helpers);
  allowAnyValue(compiled.zero());
  return compiled;
}

/**
 * V8 takes a field that starts as 0 to hold small integers. Once a time passes 2^31 ns it would convert every new
 * record to another layout, at a third of the speed. One object whose fields hold something else prevents that.
 */
function allowAnyValue(message: Message): void {
  for (const name of Object.keys(message)) message[name] = null;
}
