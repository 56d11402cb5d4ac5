export { EXPORT_FORMATS, exportCaptures, type ExportFormat, type ExportOptions } from "./export/export-captures";
export type { InputOptions } from "./read-captures";
export { SEVERITIES, type Severity } from "./severity";
export { hasFindingAtLeast, summarize, type ProcessSummary, type Summary } from "./summarize";
export { formatSummary, type FormatOptions } from "./text/format-summary";
