import { statSync } from "node:fs";
import { type CaptureRecord, fileError, readCapture } from "@vkstrata/protocol";

export interface InputOptions {
  /** Told of each capture that is empty or cut short. */
  onWarning?: (message: string) => void;
  onProgress?: (doneBytes: number, totalBytes: number) => void;
}

export interface Capture {
  file: string;
  bytes: number;
  batches: AsyncIterable<CaptureRecord[]>;
}

/** Prepares to read the files, one after the other, with progress over all of them. */
export function readCaptures(files: readonly string[], { onWarning, onProgress }: InputOptions): Capture[] {
  let totalBytes = 0;
  return files.map((file) => {
    const bytesBefore = totalBytes;
    const size = fileSize(file);
    totalBytes += size;
    // The file grows if its program is still running.
    const report = (doneBytes: number): void => onProgress?.(bytesBefore + Math.min(doneBytes, size), totalBytes);
    return { file, bytes: size, batches: readCapture(file, { onWarning, onProgress: report }) };
  });
}

function fileSize(file: string): number {
  try {
    return statSync(file).size;
  } catch (error) {
    throw fileError(error, "read", file);
  }
}
