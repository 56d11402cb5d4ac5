import { TO_HOST, TO_PROGRAM } from "./remote/messages";
import { CAPTURE_MAGIC, FORMAT_VERSION, RECORD_KINDS } from "./schema";
import type { EnumSchema, FieldSchema, MessageSchema } from "./schema-language";
import { isEnum, namedTypes } from "./schema-types";

/** The schema, and the remote protocol, as a proto3 file, from which other languages can generate a reader. */
export function printProto(): string {
  const kinds = Object.entries(RECORD_KINDS).map(([name, field]) => `    ${declareField(name, field)}`);
  const sections = [
    [
      `// vkstrata capture format ${FORMAT_VERSION}.`,
      `// A file is the ASCII bytes ${CAPTURE_MAGIC}, then Record messages, each after its length as a varint.`,
      'syntax = "proto3";',
    ],
    ["package vkstrata;"],
    ["message Record {", "  oneof kind {", ...kinds, "  }", "}"],
    ...namedTypes(TO_HOST, TO_PROGRAM).map((type) => (isEnum(type) ? declareEnum(type) : declareMessage(type))),
  ];
  return sections.map((lines) => `${lines.join("\n")}\n`).join("\n");
}

function declareMessage({ name, doc, fields }: MessageSchema): string[] {
  const body = Object.entries(fields).flatMap(([fieldName, field]) => [
    `  // ${field.doc}`,
    `  ${declareField(fieldName, field)}`,
  ]);
  return [`// ${doc}`, `message ${name} {`, ...body, "}"];
}

function declareEnum({ name, values }: EnumSchema): string[] {
  // All enums of a package share one scope, hence the prefix.
  const body = values.map((value, number) => `  ${`${snakeCase(name)}_${value}`.toUpperCase()} = ${number};`);
  return [`enum ${name} {`, ...body, "}"];
}

function declareField(name: string, { number, type, shape }: FieldSchema): string {
  const valueType = typeof type !== "string" ? type.name : type === "handle" ? "uint64" : type;
  const fieldType = shape === "map" ? `map<string, ${valueType}>` : shape ? `${shape} ${valueType}` : valueType;
  return `${fieldType} ${snakeCase(name)} = ${number};`;
}

function snakeCase(name: string): string {
  return name.replace(/(?<=.)[A-Z]/g, "_$&").toLowerCase();
}
