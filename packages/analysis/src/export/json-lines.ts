import { type CaptureRecord, type FieldSchema, type MessageSchema, RECORD_KINDS } from "@vkstrata/protocol";
import { ByteWriter, type Encoded, inPieces } from "./byte-writer";
import { writeNumber, writeString } from "./json-values";
import { SharedParts } from "./shared-parts";

type Write = (out: ByteWriter, value: never) => void;

/** Optional fields that every line has, as null where they are absent. */
const ALWAYS_PRESENT = new Set<FieldSchema>([RECORD_KINDS.workload.type.fields.gpuNs]);
const CUSTOM_VALUE: MessageSchema = RECORD_KINDS.custom.type.fields.values.type;
const NEWLINE = 0x0a;

/** Source that writes fixed ASCII text into spare room, eight bytes at a time. No such bytes spell NaN. */
function literal(text: string): string {
  if (text.length === 1) return `out.bytes[out.length++] = ${text.charCodeAt(0)};`;
  const padded = Buffer.from(text.padEnd(Math.ceil(text.length / 8) * 8));
  let source = "{ const { words, length } = out;";
  for (let at = 0; at < padded.length; at += 8) {
    source += `words.setFloat64(length + ${at}, ${padded.readDoubleLE(at)}, true);`;
  }
  return `${source} out.length = length + ${text.length}; }`;
}

/** Each member is written after a comma, and the first comma gives way to the bracket. */
function bracketed(open: string, members: string, close: string): string {
  return `{ const start = out.length; ${members} if (out.length === start) out.length++;
    out.bytes[start] = ${open.charCodeAt(0)}; ${literal(close)} }`;
}

/**
 * Builds a message's writer as JavaScript of its own, for the reason that the reader does. Only names of the schema
 * enter the source, and nothing from a capture.
 */
function compileMessage(schema: MessageSchema, kind?: string): Write {
  const nested: Write[] = [];
  const value = (type: FieldSchema["type"], expression: string): string => {
    if (type === "bool") return `if (${expression}) { ${literal("true")} } else { ${literal("false")} }`;
    if (type === "uint32" || type === "uint64" || type === "sint64") return `out.decimal(${expression});`;
    if (type === "double") return `writeNumber(out, ${expression});`;
    if (typeof type === "string" || "values" in type) return `writeString(out, ${expression});`;
    return `nested${nested.push(compileMessage(type)) - 1}(out, ${expression}); out.reserve(0);`;
  };
  const field = ({ type, shape }: FieldSchema, expression: string): string => {
    const next = `out.reserve(0); ${literal(",")}`;
    if (shape === "repeated") {
      return bracketed("[", `for (const item of ${expression}) { ${next} ${value(type, "item")} }`, "]");
    }
    if (shape !== "map") return value(type, expression);
    const entry = `${next} writeString(out, key); ${literal(":")} ${value(type, `${expression}[key]`)}`;
    return bracketed("{", `for (const key in ${expression}) { ${entry} }`, "}");
  };

  const fields = Object.entries(schema.fields);
  const members = fields.map(([name, schema]) => {
    const present = `${literal(`,"${name}":`)} ${field(schema, "value")}`;
    const absent = ALWAYS_PRESENT.has(schema) ? literal(`,"${name}":null`) : "";
    const either = schema.shape === "optional" ? `if (value !== undefined) { ${present} } else { ${absent} }` : present;
    return `{ const value = message.${name}; ${either} }`;
  });
  const plainValues = (schema === CUSTOM_VALUE ? fields : []).map(
    ([name, { type }]) => `if (message.${name} !== undefined) { ${value(type, `message.${name}`)} return; }`,
  );
  const content = `
    ${kind === undefined ? "" : literal(`,"kind":"${kind}"`)}
    ${members.join("\n")}
    if (message.unknownFields) { ${literal(',"unknownFields":')} writeString(out, toBase64(message.unknownFields)); }`;
  const source = `return function write${schema.name}(out, message) {
    out.reserve(0);
    ${plainValues.join("\n")}
    ${bracketed("{", content, "}")}
  };`;
  const names = ["writeString", "writeNumber", "toBase64", ...nested.map((_, index) => `nested${index}`)];
  const instantiate = new Function(...names, source) as (...helpers: unknown[]) => Write;
  const write = instantiate(writeString, writeNumber, toBase64, ...nested);
  return schema.shared ? remembering(write) : write;
}

function remembering(write: Write): Write {
  const parts = new SharedParts<Encoded>();
  return (out, part) => {
    const known = parts.get(part);
    if (known) return out.repeat(known);
    const start = out.length;
    write(out, part);
    parts.keep(part, () => out.encodedFrom(start));
  };
}

function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64");
}

export function toJsonLines(batches: AsyncIterable<readonly CaptureRecord[]>): AsyncGenerator<Uint8Array, void> {
  const writers = new Map(Object.entries(RECORD_KINDS).map(([kind, { type }]) => [kind, compileMessage(type, kind)]));
  const out = new ByteWriter();
  return inPieces(out, batches, (batch) => {
    for (const record of batch) {
      if (record.kind === "unknown") out.text(JSON.stringify({ ...record, bytes: toBase64(record.bytes) }));
      else writers.get(record.kind)?.(out, record as never);
      out.byte(NEWLINE);
    }
  });
}
