/// <reference types="node" preserve="true" />
export { CAPTURE_EXTENSION, CAPTURE_MAGIC, FORMAT_VERSION, MAX_RECORD_BYTES, RECORD_KINDS } from "./schema";
export type { EnumSchema, FieldSchema, MessageSchema, ScalarType } from "./schema-language";
export { CaptureError } from "./capture-error";
export { CaptureParser } from "./capture-parser";
export { fileError } from "./file-error";
export { findCaptures } from "./find-captures";
export { printProto } from "./print-proto";
export { readCapture, type ReadOptions } from "./read-capture";
export type { CaptureRecord, RecordInput, RecordKind, RecordOf, UnknownEnumValue, UnknownRecord } from "./records";
export { joinWorkloads, WorkloadJoiner } from "./workload-joiner";
export * from "./remote";
export { encodeCapture, encodeRecords, writeCapture } from "./write-capture";
