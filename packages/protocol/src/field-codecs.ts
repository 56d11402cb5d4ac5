/** How a field of each shape is read and written, given the codec of its values. */
import { type BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import type { FieldSchema } from "./schema-language";
import type { ValueCodec } from "./value-codecs";
import type { WireReader } from "./wire-reader";

export type Message = Record<string, unknown>;

/** Reads one occurrence of a field into `message`, which ends at `end`. */
export type FieldReader = (reader: WireReader, message: Message, end: number) => void;

export interface FieldCodec {
  readonly readers: [tag: number, read: FieldReader][];
  /** What the field holds before it is read. An optional field has none. */
  readonly zero?: () => unknown;
  write(writer: BinaryWriter, value: unknown): void;
}

export function tagOf(number: number, wireType: WireType): number {
  return number * 8 + wireType;
}

export function fieldCodec(name: string, { number, shape }: FieldSchema, codec: ValueCodec): FieldCodec {
  if (shape === "repeated") return repeatedField(name, number, codec);
  if (shape === "map") return mapField(name, number, codec);
  const zero = codec.zero();
  return {
    readers: [[tagOf(number, codec.wireType), (reader, message, end) => (message[name] = codec.read(reader, end))]],
    zero: shape === "optional" ? undefined : () => codec.zero(),
    write(writer, value) {
      if (shape === "optional" || !Object.is(value, zero)) codec.write(writer.tag(number, codec.wireType), value);
    },
  };
}

function repeatedField(name: string, number: number, codec: ValueCodec): FieldCodec {
  const readItem: FieldReader = (reader, message, end) => {
    reader.countItem();
    (message[name] as unknown[]).push(codec.read(reader, end));
  };
  const readPacked: FieldReader = (reader, message, end) => {
    const packEnd = reader.valueEnd(end);
    while (reader.pos < packEnd) readItem(reader, message, packEnd);
    reader.expectEnd(packEnd);
  };
  const readers: FieldCodec["readers"] = [[tagOf(number, codec.wireType), readItem]];
  const packable = codec.wireType !== WireType.LengthDelimited;
  if (packable) readers.push([tagOf(number, WireType.LengthDelimited), readPacked]);
  return {
    readers,
    zero: () => [],
    write(writer, items: unknown[]) {
      if (!packable) {
        for (const item of items) codec.write(writer.tag(number, codec.wireType), item);
      } else if (items.length > 0) {
        writer.tag(number, WireType.LengthDelimited).fork();
        for (const item of items) codec.write(writer, item);
        writer.join();
      }
    },
  };
}

function mapField(name: string, number: number, codec: ValueCodec): FieldCodec {
  const keyTag = tagOf(1, WireType.LengthDelimited);
  const valueTag = tagOf(2, codec.wireType);
  const readEntry: FieldReader = (reader, message, end) => {
    reader.countItem();
    const entryEnd = reader.valueEnd(end);
    let key = "";
    let value: unknown;
    while (reader.pos < entryEnd) {
      const tag = reader.uint32();
      if (tag === keyTag) key = reader.text(entryEnd);
      else if (tag === valueTag) value = codec.read(reader, entryEnd);
      else throw new RangeError(`an entry of ${name} holds more than a key and a value`);
    }
    reader.expectEnd(entryEnd);
    setEntry(message[name] as Message, key, value ?? codec.zero());
  };
  return {
    readers: [[tagOf(number, WireType.LengthDelimited), readEntry]],
    zero: () => ({}),
    write(writer, map: Message) {
      for (const [key, value] of Object.entries(map)) {
        if (value === undefined) continue;
        writer.tag(number, WireType.LengthDelimited).fork().uint32(keyTag).string(key).uint32(valueTag);
        codec.write(writer, value);
        writer.join();
      }
    },
  };
}

function setEntry(map: Message, key: string, value: unknown): void {
  // Assigning to this one key would replace the map's prototype.
  if (key !== "__proto__") map[key] = value;
  else Object.defineProperty(map, key, { value, enumerable: true, writable: true, configurable: true });
}
