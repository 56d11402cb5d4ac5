export { prepareCaptureFolder } from "./capture-folder";
export { formatExports, layerEnvironment, type LaunchOptions, type LayerEnvironment } from "./environment";
export { exitLike } from "./exit";
export { runUnderLayers, StartError, type Exit, type RunResult } from "./run";
