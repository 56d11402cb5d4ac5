export { prepareCaptureFolder } from "./capture-folder";
export { formatExports, layerEnvironment, shellWord, type LaunchOptions, type LayerEnvironment } from "./environment";
export { exitLike } from "./exit";
export { prepareLayers, prepareWithComponents, type BuiltLayer, type LayerOptions } from "./layers";
export type { Manifest, Setting } from "./manifest";
export { manifestsAt, searchPrefixes, splitList, userDataFolder } from "./search-path";
export { ALL_LAYERS, findUnknownName, parseAssignment, targetsOf, variableName, type Assignment } from "./settings";
export { runUnderLayers, StartError, type Exit, type RunResult } from "./run";
