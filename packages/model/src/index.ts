export { dependencyNames, evaluateDependency, formatDependency, parseDependency } from "./dependency";
export { entityNames, findEntity, resolveAlias, type EntityKind, type FoundEntity } from "./lookup";
export type * from "./types";
