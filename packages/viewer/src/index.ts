export { buildReport, DEFAULT_LIMITS, type ReportOptions } from "./build-report";
export { serve, type ServeOptions, type Server } from "./live/serve";
export type * from "./live/state";
export type * from "./model";
export { type PageOptions, renderPage } from "./render-page";
export { writeReport } from "./write-report";
