import { writeToFile } from "@vkstrata/analysis";
import { buildReport, type ReportOptions } from "./build-report";
import { pagePieces } from "./render-page";

/** Writes the report of these captures to the file `out`, which must not be a capture. */
export async function writeReport(files: readonly string[], options: ReportOptions & { out: string }): Promise<void> {
  async function* page(): AsyncGenerator<string, void> {
    yield* pagePieces(await buildReport(files, options));
  }
  await writeToFile(page(), options.out, files);
}
