import arrival from "./arrival/module.config";
import commandBuffers from "./command-buffers/module.config";
import commandStream from "./command-stream/module.config";
import extensions from "./extensions/module.config";
import frames from "./frames/module.config";
import gpuQueries from "./gpu-queries/module.config";
import labels from "./labels/module.config";
import lifecycle from "./lifecycle/module.config";
import messages from "./messages/module.config";
import names from "./names/module.config";
import objects from "./objects/module.config";
import queueLocks from "./queue-locks/module.config";
import rules from "./rules/module.config";
import submitGuard from "./submit-guard/module.config";
import toolInfo from "./tool-info/module.config";

/** Within one position, a call passes through the modules in this order. */
export default [
  arrival,
  queueLocks,
  submitGuard,
  frames,
  messages,
  rules,
  objects,
  names,
  labels,
  gpuQueries,
  commandStream,
  toolInfo,
  extensions,
  commandBuffers,
  lifecycle,
];
