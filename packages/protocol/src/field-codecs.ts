/** How a field of each shape is read and written, given the codec of its values. */
import { type BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import type { FieldSchema } from "./schema-language";
import type { ValueCodec } from "./value-codecs";
import type { WireReader } from "./wire-reader";

export type Message = Record<string, unknown>;

/** Reads one occurrence of a field in a message that ends at `end`, and returns the field's new value. */
type FieldReader = (reader: WireReader, end: number, soFar: never) => unknown;

export interface FieldCodec {
  readonly readers: [tag: number, read: FieldReader][];
  /** For a list: the tag and the reader of one item. */
  readonly item?: [tag: number, read: ValueCodec["read"]];
  /** Whether the value is the number of a plain varint. */
  readonly isUnsigned?: boolean;
  /** What the field holds before it is read. An optional field has none. */
  readonly zero?: () => unknown;
  write(writer: BinaryWriter, value: unknown): void;
}

export function tagOf(number: number, wireType: WireType): number {
  return number * 8 + wireType;
}

export function fieldCodec(name: string, { number, type, shape }: FieldSchema, codec: ValueCodec): FieldCodec {
  if (shape === "repeated") return repeatedField(number, codec);
  if (shape === "map") return mapField(name, number, codec);
  const zero = codec.zero();
  return {
    readers: [[tagOf(number, codec.wireType), codec.read]],
    isUnsigned: type === "uint32" || type === "uint64",
    zero: shape === "optional" ? undefined : codec.zero,
    write(writer, value) {
      if (shape === "optional" || !Object.is(value, zero)) codec.write(writer.tag(number, codec.wireType), value);
    },
  };
}

function repeatedField(number: number, codec: ValueCodec): FieldCodec {
  const readPacked: FieldReader = (reader, end, items: unknown[]) => {
    const packEnd = reader.valueEnd(end);
    while (reader.pos < packEnd) {
      reader.countItem();
      items.push(codec.read(reader, packEnd));
    }
    reader.expectEnd(packEnd);
    return items;
  };
  const packable = codec.wireType !== WireType.LengthDelimited;
  return {
    readers: packable ? [[tagOf(number, WireType.LengthDelimited), readPacked]] : [],
    item: [tagOf(number, codec.wireType), codec.read],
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
  const readEntry: FieldReader = (reader, end, map) => {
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
    setEntry(map, key, value ?? codec.zero());
    return map;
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
