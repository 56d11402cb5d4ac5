/** The protobuf message `Record`: one field, whose number gives the kind. */
import { type BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { messageCodec } from "./message-codec";
import type { CaptureRecord, RecordInput } from "./records";
import { RECORD_KINDS } from "./schema";
import type { WireReader } from "./wire-reader";

const kinds = Object.entries(RECORD_KINDS).map(([kind, { number, type }]) => ({
  kind,
  number,
  codec: messageCodec(type, { kind }),
}));
const kindsByName = new Map(kinds.map((entry) => [entry.kind, entry]));
const readersByNumber = Array.from(
  { length: Math.max(...kinds.map(({ number }) => number)) + 1 },
  (_, wanted) => kinds.find(({ number }) => number === wanted)?.codec.read,
);

export function readRecord(reader: WireReader, start: number, end: number): CaptureRecord {
  reader.startRecord(start);
  const tag = reader.uint32();
  const number = tag >>> 3;
  const wireType: WireType = tag & 7;
  if (number === 0 || wireType !== WireType.LengthDelimited) throw new RangeError("it does not start with a kind");
  const record = (readersByNumber[number]?.(reader, end) ?? readUnknown(reader, number, end)) as CaptureRecord;
  if (reader.pos !== end) throw new RangeError("its content is shorter than its length");
  return record;
}

function readUnknown(reader: WireReader, number: number, enclosingEnd: number): CaptureRecord {
  const end = reader.valueEnd(enclosingEnd);
  const bytes = reader.copy([reader.pos, end]);
  reader.pos = end;
  return { kind: "unknown", number, bytes };
}

/** Writes a record with its length. */
export function writeRecord(writer: BinaryWriter, record: RecordInput): void {
  writer.fork();
  if (record.kind === "unknown") {
    writer.tag(record.number, WireType.LengthDelimited).bytes(record.bytes);
  } else {
    const kind = kindsByName.get(record.kind);
    if (!kind) throw new TypeError(`${record.kind} is no kind of record`);
    kind.codec.write(writer.tag(kind.number, WireType.LengthDelimited), record);
  }
  writer.join();
}
