import { WireType } from "@bufbuild/protobuf/wire";
import { BytesCache } from "./bytes-cache";
import { compileMessage, type FieldSkipper } from "./compile-message";
import { fieldCodec, type Message } from "./field-codecs";
import type { FieldSchema, MessageSchema } from "./schema-language";
import { isEnum } from "./schema-types";
import { enumCodec, SCALAR_CODECS, type ValueCodec } from "./value-codecs";

function codecOf(type: FieldSchema["type"]): ValueCodec {
  if (typeof type === "string") return SCALAR_CODECS[type];
  return isEnum(type) ? enumCodec(type) : messageCodec(type);
}

/** Reads and writes a message with its length. Every message that it reads also has the `constants`. */
export function messageCodec(schema: MessageSchema, constants: Message = {}): ValueCodec<Message> {
  const fields = Object.entries(schema.fields).map(([name, field]) => ({
    name,
    number: field.number,
    codec: fieldCodec(name, field, codecOf(field.type)),
  }));
  const skipUnknown: FieldSkipper = (reader, tag) => {
    const known = fields.find(({ number }) => number === tag >>> 3);
    if (known) throw new RangeError(`${schema.name}.${known.name} has the wrong wire type`);
    reader.countItem();
    reader.skipField(tag);
  };
  const { zero, read } = compileMessage(fields, constants, skipUnknown);
  return {
    wireType: WireType.LengthDelimited,
    zero,
    read: schema.shared ? sharing(read) : read,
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

function sharing(read: ValueCodec<Message>["read"]): ValueCodec<Message>["read"] {
  const known = new BytesCache<Message>(9, 384);
  return (reader, enclosingEnd) => {
    const start = reader.pos;
    const end = reader.valueEnd(enclosingEnd);
    const fits = end - reader.pos <= known.maxBytes;
    const found = fits ? known.find(reader.words, reader.pos, end) : undefined;
    reader.pos = found ? end : start;
    if (found) return found;
    const message = read(reader, enclosingEnd);
    return fits && freeze(message) ? known.keep(message) : message;
  };
}

/** False if it holds unknown fields, whose bytes cannot be frozen. */
function freeze(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (value instanceof Uint8Array || !Object.values(value).every(freeze)) return false;
  Object.freeze(value);
  return true;
}
