/**
 * The capture format. A file is `CAPTURE_MAGIC`, then records: each a varint length and a protobuf `Record`, which
 * holds one field, numbered as in `RECORD_KINDS`. Numbers are never reused or changed.
 */
import { crashRecord } from "./kinds/crash";
import { customRecord } from "./kinds/custom";
import { droppedRecord } from "./kinds/dropped";
import { findingRecord } from "./kinds/finding";
import { pipelineRecord, waitRecord } from "./kinds/host";
import { deviceRecord, frameRecord, processRecord } from "./kinds/process";
import { presentRecord, queueLabelRecord, queueRecord, submissionRecord } from "./kinds/queue";
import { coverageRecord, shaderRecord } from "./kinds/shader";
import { measurementRecord, sampleRecord, workloadRecord } from "./kinds/workload";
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
  submission: { number: 8, type: submissionRecord, doc: submissionRecord.doc },
  present: { number: 9, type: presentRecord, doc: presentRecord.doc },
  wait: { number: 10, type: waitRecord, doc: waitRecord.doc },
  pipeline: { number: 11, type: pipelineRecord, doc: pipelineRecord.doc },
  queue_label: { number: 12, type: queueLabelRecord, doc: queueLabelRecord.doc },
  queue: { number: 13, type: queueRecord, doc: queueRecord.doc },
  measurement: { number: 14, type: measurementRecord, doc: measurementRecord.doc },
  sample: { number: 15, type: sampleRecord, doc: sampleRecord.doc },
  dropped: { number: 16, type: droppedRecord, doc: droppedRecord.doc },
  shader: { number: 17, type: shaderRecord, doc: shaderRecord.doc },
  coverage: { number: 18, type: coverageRecord, doc: coverageRecord.doc },
} as const satisfies Record<string, FieldSchema>;
