/** How each scalar and enum is read and written. */
import { type BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import type { EnumSchema, ScalarType } from "./schema-language";
import type { WireReader } from "./wire-reader";

export interface ValueCodec<Value = unknown> {
  readonly wireType: WireType;
  /** What an absent value reads as. */
  readonly zero: () => Value;
  /** `end` is where the enclosing message ends. */
  readonly read: (reader: WireReader, end: number) => Value;
  write(writer: BinaryWriter, value: Value): void;
}

/** The largest 64-bit integers round up to a power of two as numbers, and must still be writable. */
function toInteger(value: number, bits: number): bigint {
  return value === 2 ** bits ? BigInt(value) - 1n : BigInt(value);
}

const MAX_KNOWN_HANDLES = 1024;
const handleTexts = new Map<number, string>();

function hexOf(handle: number): string {
  let text = handleTexts.get(handle);
  if (text !== undefined) return text;
  if (handleTexts.size === MAX_KNOWN_HANDLES) handleTexts.clear();
  // Joined text is flat, and so faster to read than the result of `+`.
  handleTexts.set(handle, (text = ["0x", BigInt(handle).toString(16)].join("")));
  return text;
}

function handleCodec(): ValueCodec<string> {
  // Consecutive records mostly name the same queue.
  let lastValue = 0;
  let lastText = "0x0";
  return {
    wireType: WireType.Varint,
    zero: () => "0x0",
    read(reader) {
      const start = reader.pos;
      const value = reader.number64();
      if (value === lastValue) return lastText;
      if (value > Number.MAX_SAFE_INTEGER) {
        reader.pos = start;
        return `0x${BigInt(reader.uint64()).toString(16)}`;
      }
      lastValue = value;
      return (lastText = hexOf(value));
    },
    write: (writer, value) => writer.uint64(BigInt(value)),
  };
}

export const SCALAR_CODECS: Record<ScalarType, ValueCodec> = {
  bool: {
    wireType: WireType.Varint,
    zero: () => false,
    read: (reader) => reader.bool(),
    write: (writer, value: boolean) => writer.bool(value),
  },
  uint32: {
    wireType: WireType.Varint,
    zero: () => 0,
    read: (reader) => reader.uint32(),
    write: (writer, value: number) => writer.uint32(value),
  },
  uint64: {
    wireType: WireType.Varint,
    zero: () => 0,
    read: (reader) => reader.number64(),
    write: (writer, value: number) => writer.uint64(toInteger(value, 64)),
  },
  sint64: {
    wireType: WireType.Varint,
    zero: () => 0,
    read: (reader) => Number(reader.sint64()),
    write: (writer, value: number) => writer.sint64(toInteger(value, 63)),
  },
  double: {
    wireType: WireType.Bit64,
    zero: () => 0,
    read: (reader) => reader.double(),
    write: (writer, value: number) => writer.double(value),
  },
  string: {
    wireType: WireType.LengthDelimited,
    zero: () => "",
    read: (reader, end) => reader.text(end),
    write: (writer, value: string) => writer.string(value),
  },
  handle: handleCodec(),
};

export function enumCodec({ name, values }: EnumSchema): ValueCodec<string> {
  const nameOf = (number: number): string => values[number] ?? `unknown_${number}`;
  return {
    wireType: WireType.Varint,
    zero: () => nameOf(0),
    read: (reader) => nameOf(reader.int32()),
    write(writer, value) {
      const number = values.includes(value) ? values.indexOf(value) : Number(/^unknown_(-?\d+)$/.exec(value)?.[1]);
      if (Number.isNaN(number)) throw new TypeError(`${value} is no ${name}: use one of ${values.join(", ")}`);
      writer.int32(number);
    },
  };
}
