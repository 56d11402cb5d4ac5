export { formatCoverage } from "./format";
export { measureCoverage, type Coverage, type CoverageGroup } from "./measure";
