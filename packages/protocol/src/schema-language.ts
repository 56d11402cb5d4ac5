/** The vocabulary of the capture schema: the part of protobuf that it uses, as data that types can be derived from. */

/** `handle` is a uint64 that is read as hexadecimal text, since it may exceed a JavaScript number. */
export type ScalarType = "bool" | "uint32" | "uint64" | "sint64" | "double" | "string" | "handle";

export interface EnumSchema {
  readonly name: string;
  /** A value's number is its index, so new values go last. */
  readonly values: readonly string[];
}

export interface FieldSchema {
  readonly number: number;
  readonly type: ScalarType | EnumSchema | MessageSchema;
  /**
   * `optional` fields may be absent; others read as zero or empty when they are.
   * A `map` has string keys and values of `type`.
   */
  readonly shape?: "optional" | "repeated" | "map";
  readonly doc: string;
}

export interface MessageSchema {
  readonly name: string;
  readonly doc: string;
  /** Equal ones come again and again, so the reader may give one frozen object for them all. */
  readonly shared?: true;
  readonly fields: Readonly<Record<string, FieldSchema>>;
}
