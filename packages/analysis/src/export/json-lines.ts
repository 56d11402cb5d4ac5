import { type CaptureRecord, type FieldSchema, type MessageSchema, RECORD_KINDS } from "@vkstrata/protocol";
import { escapeControls } from "../text/escape";

type Message = Record<string, unknown>;
/** Gives the JSON form of a value that JSON.stringify would get wrong. It may change the value in place. */
type Converter = (value: never) => unknown;

/** Optional fields that every line has, as null where they are absent. */
const ALWAYS_PRESENT = new Set<FieldSchema>([RECORD_KINDS.workload.type.fields.gpuNs]);
const CUSTOM_VALUE: MessageSchema = RECORD_KINDS.custom.type.fields.values.type;

function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64");
}

function valueConverter(type: FieldSchema["type"]): Converter | undefined {
  // NaN and the infinities are strings, as in protobuf's own JSON.
  if (type === "double") return (value: number) => (Number.isFinite(value) ? value : `${value}`);
  if (typeof type === "string" || "values" in type) return undefined;
  const convert = messageConverter(type);
  if (type !== CUSTOM_VALUE) return convert;

  const choices = Object.keys(type.fields);
  return (message: Message) => {
    const choice = choices.find((name) => name in message);
    convert(message);
    return choice === undefined ? message : message[choice];
  };
}

function fieldConverter({ type, shape }: FieldSchema): Converter | undefined {
  const convert = valueConverter(type);
  if (convert && shape === "repeated") return (items: never[]) => items.map(convert);
  if (!convert || shape !== "map") return convert;
  return (map: Message) => {
    for (const key in map) map[key] = convert(map[key] as never);
    return map;
  };
}

function messageConverter({ fields }: MessageSchema): (message: Message) => Message {
  const converters = Object.entries(fields).flatMap(([name, field]) => {
    const convert = fieldConverter(field);
    return convert ? [{ name, convert }] : [];
  });
  converters.push({ name: "unknownFields", convert: toBase64 });
  const nullable = Object.entries(fields).flatMap(([name, field]) => (ALWAYS_PRESENT.has(field) ? [name] : []));
  return (message) => {
    for (const { name, convert } of converters) {
      const value = message[name];
      if (value !== undefined) message[name] = convert(value as never);
    }
    for (const name of nullable) message[name] ??= null;
    return message;
  };
}

const recordConverters = new Map(
  Object.entries(RECORD_KINDS).map(([kind, { type }]) => [kind, messageConverter(type)]),
);

function toJson(record: CaptureRecord): unknown {
  if (record.kind === "unknown") return { ...record, bytes: toBase64(record.bytes) };
  return recordConverters.get(record.kind)?.(record);
}

/** Uses up the records: to spare a copy of each, they are converted in place. */
export async function* toJsonLines(batches: AsyncIterable<readonly CaptureRecord[]>): AsyncGenerator<string, void> {
  for await (const batch of batches) {
    let text = "";
    for (const record of batch) text += `${JSON.stringify(toJson(record))}\n`;
    // JSON leaves some controls raw, and the output may go to a terminal.
    yield text.replace(/[\x7f-\uffff]+/g, escapeControls);
  }
}
