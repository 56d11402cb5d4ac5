export { CAPTURE_EXTENSION, CAPTURE_MAGIC, FORMAT_VERSION, MAX_RECORD_BYTES, RECORD_KINDS } from "./schema";
export type { EnumSchema, FieldSchema, MessageSchema, ScalarType } from "./schema-language";
