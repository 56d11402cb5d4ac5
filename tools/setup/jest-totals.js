const { existsSync, readFileSync } = require("node:fs");

/** @typedef {{ numPassedTests: number, numFailedTests: number, numRuntimeErrorTestSuites: number }} JestReport */

/**
 * Totals the reports of `jest --json`. A suite that could not run counts as one failure, and so does a missing report.
 * @param {string[]} reports
 * @returns {string}
 */
function totalJestReports(reports) {
  let passed = 0;
  let failed = 0;
  for (const path of reports) {
    /** @type {unknown} */
    const parsed = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
    const report = /** @type {JestReport | undefined} */ (parsed);
    passed += report?.numPassedTests ?? 0;
    failed += report ? report.numFailedTests + report.numRuntimeErrorTestSuites : 1;
  }
  return `${passed} passed, ${failed} failed`;
}

module.exports = { totalJestReports };
