export * from "./config";
export * from "./control";
export type * from "./faults";
