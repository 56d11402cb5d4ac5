import { WireType } from "@bufbuild/protobuf/wire";
import { fieldCodec, type FieldReader, type Message } from "./field-codecs";
import type { FieldSchema, MessageSchema } from "./schema-language";
import { isEnum } from "./schema-types";
import { enumCodec, SCALAR_CODECS, type ValueCodec } from "./value-codecs";

function codecOf(type: FieldSchema["type"]): ValueCodec {
  if (typeof type === "string") return SCALAR_CODECS[type];
  return isEnum(type) ? enumCodec(type) : messageCodec(type);
}

/** Reads and writes a message with its length. Every message that it reads starts as a copy of `base`. */
export function messageCodec(schema: MessageSchema, base: Message = {}): ValueCodec<Message> {
  const fields = Object.entries(schema.fields).map(([name, field]) => ({
    name,
    number: field.number,
    codec: fieldCodec(name, field, codecOf(field.type)),
  }));
  const readers: (FieldReader | undefined)[] = [];
  for (const [tag, read] of fields.flatMap(({ codec }) => codec.readers)) readers[tag] = read;
  const namesByNumber = new Map(fields.map(({ number, name }) => [number, name]));

  // Copying a template is much faster than adding the fields one by one. Lists and maps cannot be shared.
  const zeros = fields.flatMap(({ name, codec: { zero } }) => (zero ? [{ name, zero }] : []));
  const template: Message = { ...base, ...Object.fromEntries(zeros.map(({ name, zero }) => [name, zero()])) };
  const containers = zeros.filter(({ name }) => typeof template[name] === "object");
  const create = (): Message => {
    const message = { ...template };
    for (const { name, zero } of containers) message[name] = zero();
    return message;
  };

  return {
    wireType: WireType.LengthDelimited,
    zero: create,
    read(reader, enclosingEnd) {
      const end = reader.valueEnd(enclosingEnd);
      const message = create();
      let unknown: Uint8Array[] | undefined;
      while (reader.pos < end) {
        const start = reader.pos;
        const tag = reader.uint32();
        const read = readers[tag];
        if (read) {
          read(reader, message, end);
          continue;
        }
        const name = namesByNumber.get(tag >>> 3);
        if (name !== undefined) throw new RangeError(`${schema.name}.${name} has the wrong wire type`);
        reader.countItem();
        reader.skipField(tag);
        (unknown ??= []).push(reader.copy(start, reader.pos));
      }
      reader.expectEnd(end);
      if (unknown) message.unknownFields = new Uint8Array(Buffer.concat(unknown));
      return message;
    },
    write(writer, message) {
      writer.fork();
      for (const { name, codec } of fields) {
        if (message[name] !== undefined) codec.write(writer, message[name]);
      }
      if (message.unknownFields) writer.raw(message.unknownFields as Uint8Array);
      writer.join();
    },
  };
}
