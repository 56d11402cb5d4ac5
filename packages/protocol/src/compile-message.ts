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
    ...Object.entries(constants).map(([name, value]) => `this.${name} = ${JSON.stringify(value)};`),
    ...fields.flatMap(({ name, codec: { zero, item } }) => {
      return zero ? [`this.${name} = ${item ? "NO_ITEMS" : `${helper(zero)}()`};`] : [];
    }),
  ];
  const optional = fields.flatMap(({ name, codec }) => (codec.zero ? [] : [`this.${name} = null;`]));
  const ownLists = fields.flatMap(({ name, codec }) =>
    codec.item ? [`if (message.${name} === NO_ITEMS) message.${name} = [];`] : [],
  );
  const cases = fields.flatMap(({ name, codec: { readers, item, isUnsigned } }) => {
    const oneByte = isUnsigned ? `if (bytes[reader.pos] < 0x80) message.${name} = bytes[reader.pos++]; else` : "";
    const own = item ? `message.${name} === NO_ITEMS ? [] : ` : "";
    const soFar = (read: { length: number }): string => (read.length > 2 ? `, ${own}message.${name}` : "");
    return [
      ...readers.map(
        ([tag, read]) => `case ${tag}: ${oneByte} message.${name} = ${helper(read)}(reader, end${soFar(read)}); break;`,
      ),
      ...(item ? [`case ${item[0]}: { ${readItems(name, item[0], helper(item[1]))} break; }`] : []),
    ];
  });
  // The first instance has every field, so that V8 keeps room for the optional ones inside all later instances.
  const source = `
    const NO_ITEMS = [];
    const scratch = [null];
    function Message(isFirst) { ${initial.join(" ")} if (isFirst) { ${optional.join(" ")} } }
    Message.prototype = Object.prototype;
    new Message(true);
    const zero = () => { const message = new Message(false); ${ownLists.join(" ")} return message; };
    function read(reader, enclosingEnd) {
      const end = reader.valueEnd(enclosingEnd);
      const bytes = reader.source;
      const message = new Message(false);
      let unknown;
      while (reader.pos < end) {
        const start = reader.pos;
        let tag = bytes[start];
        if (tag < 0x80) reader.pos++;
        else if (bytes[start + 1] < 0x80) { tag = (tag & 0x7f) | (bytes[start + 1] << 7); reader.pos += 2; }
        else tag = reader.uint32();
        switch (tag) {
          ${cases.join("\n")}
          default: ${helper(skip)}(reader, tag); (unknown ??= []).push(start, reader.pos);
        }
      }
      reader.expectEnd(end);
      ${ownLists.join(" ")}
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

/** Source that reads a run of a list's items. A short list is made at its size, where `push` would make room for 17. */
function readItems(name: string, tag: number, read: string): string {
  return `
    let count = 0;
    do {
      reader.countItem();
      scratch[count++] = ${read}(reader, end);
    } while (${tag < 0x80} && count < 64 && reader.pos < end && bytes[reader.pos] === ${tag} && ++reader.pos);
    if (message.${name} !== NO_ITEMS) for (let at = 0; at < count; at++) message.${name}.push(scratch[at]);
    else if (count === 1) message.${name} = [scratch[0]];
    else if (count === 2) message.${name} = [scratch[0], scratch[1]];
    else if (count === 3) message.${name} = [scratch[0], scratch[1], scratch[2]];
    else message.${name} = scratch.slice(0, count);`;
}

/**
 * V8 takes a field that starts as 0 to hold small integers. Once a time passes 2^31 ns it would convert every new
 * record to another layout, at a third of the speed. One object whose fields hold something else prevents that.
 */
function allowAnyValue(message: Message): void {
  for (const name of Object.keys(message)) message[name] = null;
}
