import { type CaptureRecord, type FieldSchema, type MessageSchema, RECORD_KINDS } from "@vkstrata/protocol";
import { escapeControls } from "../text/escape";

// Lines are assembled from the schema because JSON.stringify would lose NaN, bloat bytes and leave controls raw.
type Printer = (value: never) => string;
type Message = Record<string, never>;

/** Optional fields that every line has, as null where they are absent. */
const ALWAYS_PRESENT = new Set<FieldSchema>([RECORD_KINDS.workload.type.fields.gpuNs]);
const CUSTOM_VALUE: MessageSchema = RECORD_KINDS.custom.type.fields.values.type;

const MAX_CACHED_TEXTS = 4096;
const MAX_CACHED_LENGTH = 128;
const quotedTexts = new Map<string, string>();

function printText(text: string): string {
  let quoted = quotedTexts.get(text);
  if (quoted !== undefined) return quoted;
  quoted = escapeControls(JSON.stringify(text));
  if (quotedTexts.size === MAX_CACHED_TEXTS) quotedTexts.clear();
  if (text.length <= MAX_CACHED_LENGTH) quotedTexts.set(text, quoted);
  return quoted;
}

/** NaN and the infinities are strings, as in protobuf's own JSON. */
function printScalar(value: number | boolean): string {
  return typeof value === "boolean" || Number.isFinite(value) ? `${value}` : `"${value}"`;
}

function printBytes(bytes: Uint8Array): string {
  return `"${Buffer.from(bytes).toString("base64")}"`;
}

function valuePrinter(type: FieldSchema["type"]): Printer {
  if (typeof type === "string") return type === "string" || type === "handle" ? printText : printScalar;
  if ("values" in type) return printText;
  const printFields = fieldsPrinter(type);
  const printObject = (message: Message): string => `{${printFields(message).slice(1)}}`;
  if (type !== CUSTOM_VALUE) return printObject;

  // A custom value shows as the one thing that it holds.
  const choices = Object.entries(type.fields).map(([name, field]) => ({ name, print: fieldPrinter(field) }));
  return (message: Message) => {
    const choice = choices.find(({ name }) => name in message);
    return choice ? choice.print(message[choice.name] as never) : printObject(message);
  };
}

function fieldPrinter({ type, shape }: FieldSchema): Printer {
  const print = valuePrinter(type);
  if (shape === "repeated") {
    return (items: never[]) => {
      let json = "";
      for (const item of items) json += json === "" ? print(item) : `,${print(item)}`;
      return `[${json}]`;
    };
  }
  if (shape !== "map") return print;
  return (map: Message) => {
    let json = "";
    for (const key in map) json += `${json === "" ? "" : ","}${printText(key)}:${print(map[key] as never)}`;
    return `{${json}}`;
  };
}

/** Prints each field after a comma. */
function fieldsPrinter(schema: MessageSchema): (message: Message) => string {
  const fields = Object.entries(schema.fields).map(([name, field]) => ({
    name,
    key: `,"${name}":`,
    print: fieldPrinter(field),
    whenAbsent: ALWAYS_PRESENT.has(field) ? `,"${name}":null` : "",
  }));
  fields.push({ name: "unknownFields", key: ',"unknownFields":', print: printBytes, whenAbsent: "" });
  return (message) => {
    let json = "";
    for (const { name, key, print, whenAbsent } of fields) {
      const value = message[name];
      json += value === undefined ? whenAbsent : key + print(value);
    }
    return json;
  };
}

const recordPrinters = new Map(
  Object.entries(RECORD_KINDS).map(([kind, { type }]) => [
    kind,
    { start: `{"kind":"${kind}"`, print: fieldsPrinter(type) },
  ]),
);

function printLine(record: CaptureRecord): string {
  if (record.kind === "unknown") {
    return `{"kind":"unknown","number":${record.number},"bytes":${printBytes(record.bytes)}}\n`;
  }
  const printer = recordPrinters.get(record.kind);
  if (!printer) throw new TypeError(`${record.kind} is no kind of record`);
  return `${printer.start}${printer.print(record as unknown as Message)}}\n`;
}

export async function* toJsonLines(batches: AsyncIterable<readonly CaptureRecord[]>): AsyncGenerator<string, void> {
  for await (const batch of batches) {
    let text = "";
    for (const record of batch) text += printLine(record);
    yield text;
  }
}
