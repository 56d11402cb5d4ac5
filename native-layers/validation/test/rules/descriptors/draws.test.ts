import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { able, idsOf, runAll, runWith } from "./actions";
import { declareAttachmentCases } from "./attachment-cases";
import { declareProtectionCases } from "./protection-cases";
import { declareReachCases } from "./reach-cases";
import { declareSamplingCases } from "./sampling-cases";
import { declareStorageCases } from "./storage-cases";
import { differs, STORAGE, UNIFORM } from "./support";

const cases = area(["descriptors/draws"], able());
const { breaks, allows } = cases;

declareSamplingCases(cases);
declareStorageCases(cases);
declareReachCases(cases);
declareProtectionCases(cases);
declareAttachmentCases(cases);

const READS_UNIFORM = { declared: "layout(binding = 0) uniform B { vec4 v; };", value: "v" };
const READS_CONSTANT = { declared: "layout(push_constant) uniform P { vec4 unused; vec4 v; };", value: "v" };

breaks(idsOf("None-02697"), (gpu) => {
  runAll(gpu, READS_UNIFORM, gpu.descriptorSet([{ descriptorType: UNIFORM }]).pipelineLayout, () => {});
});
breaks(idsOf("None-02699"), (gpu) => runWith(gpu, READS_UNIFORM, [{ descriptorType: UNIFORM }]));
allows("a written descriptor beside an unwritten one that is not used", (gpu) =>
  runWith(gpu, READS_UNIFORM, [{ descriptorType: UNIFORM, buffer: gpu.buffer() }, { descriptorType: STORAGE }]),
);

const pushing =
  (offset, rangeSize = 32) =>
  (gpu) => {
    const stageFlags = VK.SHADER_STAGE_ALL;
    const [own, layout] = [32, rangeSize].map((size) =>
      gpu.pipelineLayout({ pPushConstantRanges: [{ stageFlags, size }] }),
    );
    const push = () => gpu.vk.vkCmdPushConstants({ layout, stageFlags, offset, pValues: new Uint8Array(16) });
    runAll(gpu, READS_CONSTANT, own, offset === null ? () => {} : push);
  };
allows("only the push constants that are used", pushing(16));
allows("unset push constants with maintenance4", able({ features: ["maintenance4"] }), pushing(null));
breaks(idsOf("maintenance4-06425"), pushing(null));
breaks(idsOf("maintenance4-06425"), differs("any push satisfies it"), pushing(0));
breaks(idsOf("maintenance4-06425"), differs("it does not compare the layouts"), pushing(16, 64));

/** Pushes the word at each of these offsets. */
const pushingWords =
  (...offsets) =>
  (gpu) => {
    const stageFlags = VK.SHADER_STAGE_ALL;
    const layout = gpu.pipelineLayout({ pPushConstantRanges: [{ stageFlags, size: 64 }] });
    const code = {
      declared: "struct S { float a; vec2 b; }; layout(push_constant) uniform P { S padded; float list[8]; vec2 v; };",
      value: "vec4(padded.a, list[1], v)",
    };
    runAll(gpu, code, layout, () => {
      for (const offset of offsets)
        gpu.vk.vkCmdPushConstants({ layout, stageFlags, offset, pValues: new Uint8Array(4) });
    });
  };
allows("unset padding and unread elements among push constants", pushingWords(0, 8, 12, 20, 48, 52));
breaks(idsOf("maintenance4-06425"), differs("any push satisfies it"), pushingWords(0, 8, 12, 48, 52));
breaks(idsOf("maintenance4-06425"), differs("any push satisfies it"), pushingWords(0, 8, 12, 20, 48));
