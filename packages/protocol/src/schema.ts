/**
 * The capture format. A file is `CAPTURE_MAGIC`, then records: each a varint length and a protobuf `Record`, which
 * holds one field, numbered as in `RECORD_KINDS`. Numbers are never reused or changed.
 */
import { crashRecord } from "./kinds/crash";
import { customRecord } from "./kinds/custom";
import { findingRecord } from "./kinds/finding";
import { deviceRecord, frameRecord, processRecord } from "./kinds/process";
import { workloadRecord } from "./kinds/workload";
import type { FieldSchema } from "./schema-language";

export const CAPTURE_MAGIC = "VKSTRATA";
export const CAPTURE_EXTENSION = ".vkstrata";
/** Rises only for a change that an older reader would misread; new fields and kinds need none. */
export const FORMAT_VERSION = 1;
export const MAX_RECORD_BYTES = 64 * 1024 * 1024;

export const RECORD_KINDS = {
  process: { number: 1, type: processRecord, doc: processRecord.doc },
  device: { number: 2, type: deviceRecord, doc: deviceRecord.doc },
  frame: { number: 3, type: frameRecord, doc: frameRecord.doc },
  workload: { number: 4, type: workloadRecord, doc: workloadRecord.doc },
  finding: { number: 5, type: findingRecord, doc: findingRecord.doc },
  custom: { number: 6, type: customRecord, doc: customRecord.doc },
  crash: { number: 7, type: crashRecord, doc: crashRecord.doc },
} as const satisfies Record<string, FieldSchema>;
