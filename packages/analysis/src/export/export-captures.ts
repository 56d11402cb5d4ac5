import type { CaptureRecord } from "@vkstrata/protocol";
import { UserError } from "@vkstrata/registry";
import { type Capture, type InputOptions, readCaptures } from "../read-captures";
import { toJsonLines } from "./json-lines";
import { writeToFile, writeToStream } from "./write-output";

export const EXPORT_FORMATS = ["jsonl"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** Turns the records of all captures, each capture beginning with its `process` record, into the pieces of one file. */
type Exporter = (batches: AsyncIterable<readonly CaptureRecord[]>) => AsyncIterable<string>;

const EXPORTERS: Record<ExportFormat, Exporter> = { jsonl: toJsonLines };

export interface ExportOptions extends InputOptions {
  format: ExportFormat;
  /** The file to write. The default is standard output. */
  out?: string;
}

/** Converts capture files. If one is damaged, the records before the damage are written, and then it throws. */
export async function exportCaptures(files: readonly string[], options: ExportOptions): Promise<void> {
  const { format, out } = options;
  if (!EXPORT_FORMATS.includes(format)) {
    throw new UserError(`There is no export format "${format}". Choose from: ${EXPORT_FORMATS.join(", ")}.`);
  }
  const pieces = EXPORTERS[format](allBatches(readCaptures(files, options)));
  await (out === undefined
    ? writeToStream(pieces, process.stdout, "to standard output")
    : writeToFile(pieces, out, files));
}

async function* allBatches(captures: readonly Capture[]): AsyncGenerator<CaptureRecord[], void> {
  for (const { batches } of captures) yield* batches;
}
