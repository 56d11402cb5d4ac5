/** The TypeScript types of records, derived from the schema. */
import type { RECORD_KINDS } from "./schema";
import type { EnumSchema, FieldSchema, MessageSchema } from "./schema-language";

interface Scalars {
  bool: boolean;
  uint32: number;
  uint64: number;
  sint64: number;
  double: number;
  string: string;
  handle: string;
}

/** An enum value from a newer schema, with its number. */
export type UnknownEnumValue = `unknown_${number}`;

type ValueOf<Type> = Type extends keyof Scalars
  ? Scalars[Type]
  : Type extends EnumSchema
    ? Type["values"][number] | UnknownEnumValue
    : Type extends MessageSchema
      ? MessageOf<Type>
      : never;

type FieldOf<Field extends FieldSchema> = Field extends { shape: "repeated" }
  ? ValueOf<Field["type"]>[]
  : Field extends { shape: "map" }
    ? Record<string, ValueOf<Field["type"]>>
    : ValueOf<Field["type"]>;

type OptionalNames<Fields> = {
  [Name in keyof Fields]: Fields[Name] extends { shape: "optional" } ? Name : never;
}[keyof Fields];

export type MessageOf<Message extends MessageSchema, Fields extends MessageSchema["fields"] = Message["fields"]> = {
  [Name in Exclude<keyof Fields, OptionalNames<Fields>>]: FieldOf<Fields[Name]>;
} & { [Name in OptionalNames<Fields>]?: FieldOf<Fields[Name]> } & {
  /** Fields from a newer schema, as they were encoded. */
  unknownFields?: Uint8Array;
};

export type RecordKind = keyof typeof RECORD_KINDS;

/** The records of one kind, such as `RecordOf<"workload">`. */
export type RecordOf<Kind extends RecordKind> = Kind extends RecordKind
  ? { kind: Kind } & MessageOf<(typeof RECORD_KINDS)[Kind]["type"]>
  : never;

/** A record of a kind from a newer schema. */
export interface UnknownRecord {
  kind: "unknown";
  /** Its field number in the protobuf message `Record`. */
  number: number;
  bytes: Uint8Array;
}

export type CaptureRecord = RecordOf<RecordKind> | UnknownRecord;

type Sparse<Value> = Value extends Uint8Array | string | number | boolean
  ? Value
  : Value extends (infer Item)[]
    ? readonly Sparse<Item>[]
    : { [Name in keyof Value]?: Sparse<Value[Name]> };

/** A record to write. A field that is left out reads back as zero or empty. */
export type RecordInput = { [Kind in RecordKind]: { kind: Kind } & Sparse<RecordOf<Kind>> }[RecordKind] | UnknownRecord;
