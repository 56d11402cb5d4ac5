import { defineLayer } from "@vkstrata/generator";
import { creationTables } from "./emitters/creation";
import { parametersEmitters, parametersModule, recordingModule } from "./emitters/parameters";
import { callsRules } from "./emitters/parameters/hooks";
import { spirvNeeds } from "./emitters/spirv";
import { REVIEWED_EXTENSIONS } from "./reviewed-extensions";
import creation from "./src/creation/module.config";
import draws from "./src/draws/module.config";
import descriptors, { descriptorTemplates } from "./src/descriptors/module.config";
import handles from "./src/handles/module.config";
import layouts from "./src/layouts/module.config";
import lifetimes from "./src/lifecycle/module.config";
import deviceMasks from "./src/device-groups/module.config";
import passes from "./src/passes/module.config";
import queries from "./src/queries/module.config";
import queues from "./src/queues/module.config";
import pipelines, { drafts } from "./src/pipelines/module.config";
import resources from "./src/resources/module.config";
import threading from "./src/threading/module.config";

export default defineLayer({
  name: "validation",
  description: "Checks the program's use of Vulkan against the specification",
  purposes: ["validation"],
  catchesAbsentCore: true,
  uses: [
    "messages",
    parametersModule,
    drafts,
    "rules",
    creation,
    threading,
    handles,
    layouts,
    queries,
    descriptorTemplates,
    // Those that keep state come after those that report, so that a call which a callback vetoes changes none.
    recordingModule,
    lifetimes,
    queues,
    passes,
    resources,
    pipelines,
    draws,
    deviceMasks,
    descriptors,
  ],
  hooks: ["onRuleBroken"],
  rules: { writtenFor: "1.3.239", reviewedExtensions: REVIEWED_EXTENSIONS, calledDirectly: callsRules },
  replaces: { layer: "VK_LAYER_KHRONOS_validation" },
  emitters: [...parametersEmitters, creationTables, spirvNeeds],
});
