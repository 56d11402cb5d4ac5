import * as protocol from "@vkstrata/protocol";
import type { EnumSchema, FieldSchema, MessageSchema, ScalarType } from "@vkstrata/protocol";
import type { Emitter, OutputFile } from "../emitter";
import { commentText, identifier } from "../layer/naming";
import { renderTemplate } from "../template";

/** uint32_t and uint64_t are varints, and int64_t is a zigzag varint. */
const CPP_TYPES: Record<ScalarType, string> = {
  bool: "bool",
  uint32: "uint32_t",
  uint64: "uint64_t",
  sint64: "int64_t",
  double: "double",
  string: "std::string_view",
  handle: "uint64_t",
};

function cppType({ type, shape }: FieldSchema): string {
  const element = typeof type === "string" ? CPP_TYPES[type] : type.name;
  if (shape === "optional") return `std::optional<${element}>`;
  if (shape === "repeated") return `std::span<const ${element}>`;
  return shape === "map" ? `std::span<const std::pair<std::string_view, ${element}>>` : element;
}

/** The enums and messages behind some fields, each after those that it holds. */
function namedTypes(fields: FieldSchema[]): (EnumSchema | MessageSchema)[] {
  const types = fields.flatMap(({ type }) => {
    if (typeof type === "string") return [];
    return "fields" in type ? [...namedTypes(Object.values(type.fields)), type] : [type];
  });
  return [...new Set(types)];
}

const headerOf = ({ name }: EnumSchema | MessageSchema): string =>
  `capture/${name.replace(/(?<=.)[A-Z]/g, "_$&").toLowerCase()}.h`;

function describeMessage({ name, doc, fields }: MessageSchema): object {
  const held = Object.values(fields).flatMap(({ type }) => (typeof type === "string" ? [] : headerOf(type)));
  return {
    name,
    doc: commentText(doc),
    includes: [...new Set(held)].sort(),
    fields: Object.entries(fields).map(([key, field]) => ({
      member: identifier(key),
      number: field.number,
      type: cppType(field),
      doc: commentText(field.doc),
    })),
  };
}

/** A header for each type of the capture schema, so that a change to one rebuilds only its users, and the encoders. */
export const records: Emitter = {
  name: "records",
  emit() {
    const kinds = Object.values<FieldSchema & { type: MessageSchema }>(protocol.RECORD_KINDS);
    const whole = (type: MessageSchema): FieldSchema => ({ number: 0, type, doc: "" });
    const written = namedTypes([...kinds, whole(protocol.TO_HOST)]);
    const read = namedTypes([whole(protocol.TO_PROGRAM)]);
    const types = [...written, ...read];
    const render = (path: string, template: string, data: object): OutputFile => ({
      path,
      text: renderTemplate(`runtime/capture/${template}.hbs`, data),
    });
    return [
      ...types.map((type) =>
        "values" in type
          ? render(headerOf(type), "enum.h", { name: type.name, values: type.values.map(identifier) })
          : render(headerOf(type), "message.h", {
              ...describeMessage(type),
              isEncoded: type === protocol.TO_HOST || kinds.some((kind) => kind.type === type),
              isDecoded: read.includes(type),
            }),
      ),
      render("capture/format.h", "format.h", {
        magic: protocol.CAPTURE_MAGIC,
        fileExtension: protocol.CAPTURE_EXTENSION,
        formatVersion: protocol.FORMAT_VERSION,
        maxRecordBytes: protocol.MAX_RECORD_BYTES,
        remoteMagic: protocol.REMOTE_MAGIC,
        defaultPort: protocol.DEFAULT_REMOTE_PORT,
        maxRemoteMessageBytes: protocol.MAX_REMOTE_MESSAGE_BYTES,
      }),
      render("capture/records.cpp", "records.cpp", {
        messages: written.filter((type) => "fields" in type).map(describeMessage),
        decoded: read.filter((type) => "fields" in type).map(describeMessage),
        kinds: kinds.map(({ number, type }) => ({ number, name: type.name, header: headerOf(type) })),
      }),
    ];
  },
};
