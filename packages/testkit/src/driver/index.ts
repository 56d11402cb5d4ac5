export { readCallLog, type RecordedCall, type RecordedValue } from "./calls";
export type * from "./config";
export { TestDriverControl, type ExecutedCommand, type TestDriverStatus, type TestDriverTransport } from "./control";
export type * from "./faults";
export { FUTURE_COMMANDS } from "./future-commands";
export { prepareTestDriver, type PreparedTestDriver, type TestDriverBuild } from "./prepare";
