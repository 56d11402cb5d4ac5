/** protobufjs shares no code with our codec, and knows the format only from the .proto text. */
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import fc from "fast-check";
import { parse, Reader } from "protobufjs";
import { encodeCapture, encodeRecords, type FieldSchema, type MessageSchema, printProto, RECORD_KINDS } from "../src";
import { messageCodec } from "../src/message-codec";
import { WireReader } from "../src/wire-reader";
import { arbitraryMessage, arbitraryRecords, PROCESS, readAll, SEED } from "./support";

const AS_PLAIN = { longs: String, defaults: true };

/** What protobufjs should show for one of our messages. */
function expectedOf(schema: MessageSchema, message: Record<string, never>): Record<string, unknown> {
  const convert = (type: FieldSchema["type"], value: never) => {
    if (type === "handle" || type === "uint64" || type === "sint64") return BigInt(value).toString();
    if (typeof type === "string") return value;
    return "values" in type ? type.values.indexOf(value) : expectedOf(type, value);
  };
  const entries = Object.entries(schema.fields).flatMap(([name, { type, shape }]) => {
    const value = message[name] as never;
    if (value === undefined) return [];
    if (shape === "repeated") return [[name, (value as never[]).map((item) => convert(type, item))]];
    if (shape !== "map") return [[name, convert(type, value)]];
    return [
      [name, Object.fromEntries(Object.entries(value).map(([key, item]) => [key, convert(type, item as never)]))],
    ];
  });
  return Object.fromEntries(entries);
}

test("protobufjs decodes our bytes by the printed schema, and we decode its bytes", async () => {
  const recordType = parse(printProto()).root.lookupType("vkstrata.Record");
  const property = fc.asyncProperty(arbitraryRecords, async (records) => {
    const reader = Reader.create(encodeRecords(records));
    const theirBytes = records.map((record) => {
      const decoded = recordType.decodeDelimited(reader);
      const { type } = RECORD_KINDS[record.kind as keyof typeof RECORD_KINDS];
      const field = recordType.fieldsById[RECORD_KINDS[record.kind as keyof typeof RECORD_KINDS].number]!.name;
      expect(recordType.toObject(decoded, AS_PLAIN)).toEqual({ [field]: expectedOf(type, record as never) });
      return recordType.encodeDelimited(decoded).finish();
    });
    expect(reader.pos).toBe(reader.len);
    expect((await readAll([encodeCapture([PROCESS]), ...theirBytes])).records).toEqual([PROCESS, ...records]);
  });
  await fc.assert(property, { seed: SEED });
});

test.each(["true", "false"])("shapes that a schema may add agree with protobufjs, with packed = %s", (packed) => {
  const inner = { name: "Inner", doc: "", fields: { flag: { number: 1, type: "bool", doc: "" } } } as const;
  const schema = {
    name: "Outer",
    doc: "",
    fields: {
      handles: { number: 1, type: "handle", shape: "repeated", doc: "" },
      reals: { number: 2, type: "double", shape: "repeated", doc: "" },
      inner: { number: 3, type: inner, doc: "" },
      maybe: { number: 4, type: inner, shape: "optional", doc: "" },
      sizes: { number: 300, type: "uint64", shape: "map", doc: "" },
    },
  } as const;
  const outer = parse(`syntax = "proto3";
    message Inner { bool flag = 1; }
    message Outer {
      repeated uint64 handles = 1 [packed = ${packed}]; repeated double reals = 2 [packed = ${packed}];
      Inner inner = 3; optional Inner maybe = 4; map<string, uint64> sizes = 300;
    }`).root.lookupType("Outer");
  const codec = messageCodec(schema);
  const property = fc.property(arbitraryMessage(schema), (message) => {
    const writer = new BinaryWriter();
    codec.write(writer, message);
    const decoded = outer.decodeDelimited(writer.finish());
    expect(outer.toObject(decoded, AS_PLAIN)).toEqual(expectedOf(schema, message as never));
    const theirBytes = Buffer.from(outer.encodeDelimited(decoded).finish());
    expect(codec.read(new WireReader(theirBytes), theirBytes.length)).toEqual(message);
  });
  fc.assert(property, { seed: SEED });
});
