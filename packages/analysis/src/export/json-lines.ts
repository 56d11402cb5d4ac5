import { type CaptureRecord, type FieldSchema, type MessageSchema, RECORD_KINDS } from "@vkstrata/protocol";
import { JsonWriter } from "./json-writer";

type Write = (out: JsonWriter, value: never) => void;

/** Optional fields that every line has, as null where they are absent. */
const ALWAYS_PRESENT = new Set<FieldSchema>([RECORD_KINDS.workload.type.fields.gpuNs]);
const CUSTOM_VALUE: MessageSchema = RECORD_KINDS.custom.type.fields.values.type;
const NEWLINE = 0x0a;

/** Source that writes fixed ASCII text, four bytes at a time. */
function literal(text: string): string {
  const padded = Buffer.from(text.padEnd(Math.ceil(text.length / 4) * 4));
  let source = `out.reserve(${padded.length});`;
  for (let at = 0; at < padded.length; at += 4) {
    source += `out.words.setInt32(out.length + ${at}, ${padded.readInt32LE(at)}, true);`;
  }
  return `${source} out.length += ${text.length};`;
}

/**
 * Builds a message's writer as JavaScript of its own, for the reason that the reader does. Only names of the schema
 * enter the source, and nothing from a capture.
 */
function compileMessage(schema: MessageSchema, kind?: string): Write {
  const nested: Write[] = [];
  const value = (type: FieldSchema["type"], expression: string): string => {
    if (type === "bool") return `if (${expression}) { ${literal("true")} } else { ${literal("false")} }`;
    if (typeof type === "string" && type !== "string" && type !== "handle") return `out.number(${expression});`;
    if (typeof type === "string" || "values" in type) return `out.string(${expression});`;
    return `nested[${nested.push(compileMessage(type)) - 1}](out, ${expression});`;
  };
  // Each member is followed by a comma, and the last comma gives way to the bracket.
  const close = (bracket: string): string =>
    `if (out.bytes[out.length - 1] === 0x2c) out.length--; ${literal(bracket)}`;
  const field = ({ type, shape }: FieldSchema, expression: string): string => {
    if (shape === "repeated") {
      return `${literal("[")} for (const item of ${expression}) { ${value(type, "item")} ${literal(",")} } ${close("]")}`;
    }
    if (shape !== "map") return value(type, expression);
    const entry = `out.string(key); ${literal(":")} ${value(type, `${expression}[key]`)} ${literal(",")}`;
    return `${literal("{")} for (const key in ${expression}) { ${entry} } ${close("}")}`;
  };

  const fields = Object.entries(schema.fields);
  const members = fields.map(([name, schema]) => {
    const present = `${literal(`"${name}":`)} ${field(schema, `message.${name}`)} ${literal(",")}`;
    if (schema.shape !== "optional") return present;
    const absent = ALWAYS_PRESENT.has(schema) ? literal(`"${name}":null,`) : "";
    return `if (message.${name} !== undefined) { ${present} } else { ${absent} }`;
  });
  const plainValues = (schema === CUSTOM_VALUE ? fields : []).map(
    ([name, { type }]) => `if (message.${name} !== undefined) { ${value(type, `message.${name}`)} return; }`,
  );
  const source = `return (out, message) => {
    ${plainValues.join("\n")}
    ${literal(kind === undefined ? "{" : `{"kind":"${kind}",`)}
    ${members.join("\n")}
    if (message.unknownFields) { ${literal('"unknownFields":')} out.string(toBase64(message.unknownFields)); }
    ${close("}")}
  };`;
  const instantiate = new Function("nested", "toBase64", source) as (...helpers: unknown[]) => Write;
  return instantiate(nested, toBase64);
}

function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64");
}

export async function* toJsonLines(batches: AsyncIterable<readonly CaptureRecord[]>): AsyncGenerator<Uint8Array, void> {
  const writers = new Map(Object.entries(RECORD_KINDS).map(([kind, { type }]) => [kind, compileMessage(type, kind)]));
  const out = new JsonWriter();
  for await (const batch of batches) {
    for (const record of batch) {
      if (record.kind === "unknown") out.raw(JSON.stringify({ ...record, bytes: toBase64(record.bytes) }));
      else writers.get(record.kind)?.(out, record as never);
      out.character(NEWLINE);
    }
    yield out.take();
  }
}
