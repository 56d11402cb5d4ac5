export { buildReport, DEFAULT_LIMITS, type ReportOptions } from "./build-report";
export type * from "./model";
export { type PageOptions, renderPage } from "./render-page";
export { writeReport } from "./write-report";
