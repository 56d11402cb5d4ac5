export { dependencyNames, evaluateDependency, formatDependency, parseDependency } from "./dependency";
export { modelToJson } from "./json";
export { loadModel, type LoadOptions } from "./load-model";
export { entityNames, findEntity, resolveAlias, type EntityKind, type FoundEntity } from "./lookup";
export type * from "./types";
export { describeEntity, describeModel } from "./describe";
export { UserError } from "@vkstrata/registry";
