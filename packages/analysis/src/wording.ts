/** What the terminal and the report page share. Nothing that this reaches may need Node. */
export * from "./stages/timed-layer";
export * from "./text/describe-coverage";
export * from "./text/describe-crash";
export * from "./text/describe-finding";
export * from "./text/describe-frames";
export * from "./text/escape";
export * from "./text/words";
