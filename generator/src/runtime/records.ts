import * as protocol from "@vkstrata/protocol";
import type { EnumSchema, FieldSchema, MessageSchema, ScalarType } from "@vkstrata/protocol";
import type { Emitter } from "../emitter";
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

/** A C++ struct and an encoder for each record of the capture schema. */
export const records: Emitter = {
  name: "records",
  emit() {
    const kinds = Object.values<FieldSchema & { type: MessageSchema }>(protocol.RECORD_KINDS);
    const types = namedTypes(kinds);
    const data = {
      magic: protocol.CAPTURE_MAGIC,
      fileExtension: protocol.CAPTURE_EXTENSION,
      formatVersion: protocol.FORMAT_VERSION,
      maxRecordBytes: protocol.MAX_RECORD_BYTES,
      enums: types
        .filter((type) => "values" in type)
        .map(({ name, values }) => ({ name, values: values.map(identifier) })),
      messages: types
        .filter((type) => "fields" in type)
        .map(({ name, doc, fields }) => ({
          name,
          doc: commentText(doc),
          fields: Object.entries(fields).map(([key, field]) => ({
            member: identifier(key),
            number: field.number,
            type: cppType(field),
            doc: commentText(field.doc),
          })),
        })),
      kinds: kinds.map(({ number, type }) => ({ number, name: type.name })),
    };
    return ["capture/records.h", "capture/records.cpp"].map((path) => ({
      path,
      text: renderTemplate(`runtime/${path}.hbs`, data),
    }));
  },
};
