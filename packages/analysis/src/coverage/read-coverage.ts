import { type InputOptions, readCaptures } from "../read-captures";
import { collectCoverage, mergeCoverage } from "../stages/merge-coverage";
import { runStages } from "../stages/stage";
import { CoverageTable } from "./coverage-table";

/** Adds the coverage of these captures to a table. */
export async function readCoverage(
  files: readonly string[],
  options: InputOptions = {},
  table = new CoverageTable(),
): Promise<CoverageTable> {
  for (const { batches } of readCaptures(files, options)) {
    const output = runStages(batches, [mergeCoverage(), collectCoverage(table)]);
    while (!(await output.next()).done);
  }
  return table;
}
