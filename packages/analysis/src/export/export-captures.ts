import type { CaptureRecord } from "@vkstrata/protocol";
import { UserError } from "@vkstrata/registry";
import { type InputOptions, readCaptures } from "../read-captures";
import { toCsv, writeCsvFolder } from "./csv";
import { toJsonLines } from "./json-lines";
import { toLcov } from "./lcov";
import { toPerfetto } from "./perfetto";
import { toSarif } from "./sarif";
import { type Pieces, writeToFile, writeToStream } from "./write-output";

export const EXPORT_FORMATS = ["jsonl", "csv", "perfetto", "sarif", "lcov"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** Turns captures into the pieces of one file. */
type Exporter = (files: readonly string[], options: InputOptions) => Pieces;

const EXPORTERS: Record<ExportFormat, Exporter> = {
  jsonl: (files, options) => toJsonLines(allBatches(files, options)),
  csv: toCsv,
  perfetto: toPerfetto,
  sarif: toSarif,
  lcov: toLcov,
};

export interface ExportOptions extends InputOptions {
  format: ExportFormat;
  /** The file to write or, for CSV unless it ends in `.csv`, the folder. The default is standard output. */
  out?: string;
}

/** Converts capture files. If one is damaged it throws, and only a format that streams has written anything. */
export async function exportCaptures(files: readonly string[], options: ExportOptions): Promise<void> {
  const { format, out } = options;
  if (!EXPORT_FORMATS.includes(format)) {
    throw new UserError(`There is no export format "${format}". Choose from: ${EXPORT_FORMATS.join(", ")}.`);
  }
  if (out === undefined) await writeToStream(EXPORTERS[format](files, options), process.stdout, "to standard output");
  else if (format === "csv" && !/\.csv$/i.test(out)) await writeCsvFolder(files, out, options);
  else await writeToFile(EXPORTERS[format](files, options), out, files);
}

async function* allBatches(files: readonly string[], options: InputOptions): AsyncGenerator<CaptureRecord[], void> {
  for (const { batches } of readCaptures(files, options)) yield* batches;
}
