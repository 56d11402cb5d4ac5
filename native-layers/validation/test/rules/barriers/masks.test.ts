import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  access,
  bufferBarrier,
  COMPUTE_QUEUE,
  eachBarrier,
  families,
  imageBarrier,
  record,
  stage,
  stages,
  SYNC2,
  unchecked,
} from "./support";

const { breaks, allows } = area(["barriers/masks"], SYNC2);

const everywhere = (member: string, number: string) =>
  ["VkMemoryBarrier2", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier2"].flatMap((struct) =>
    ["src", "dst"].map((side) => `${struct}-${side}${member}-${number}`),
  );
const masks = (stageName: string, accessName: string) => ({
  ...stages(stageName),
  srcAccessMask: access(accessName),
  dstAccessMask: access(accessName),
});
const inEach = (members) => (gpu) => record(gpu, "2", eachBarrier(gpu, members));

const SHADERS =
  "VERTEX_SHADER TESSELLATION_CONTROL_SHADER TESSELLATION_EVALUATION_SHADER GEOMETRY_SHADER FRAGMENT_SHADER PRE_RASTERIZATION_SHADERS COMPUTE_SHADER ALL_GRAPHICS";
const TESTS = "EARLY_FRAGMENT_TESTS LATE_FRAGMENT_TESTS ALL_GRAPHICS";

/** The number, the access, a stage that cannot make it, and those that can. */
const ACCESSES = [
  ["03900", "INDIRECT_COMMAND_READ", "COMPUTE_SHADER", "DRAW_INDIRECT ALL_GRAPHICS"],
  ["03901", "INDEX_READ", "VERTEX_ATTRIBUTE_INPUT", "INDEX_INPUT VERTEX_INPUT ALL_GRAPHICS"],
  ["03902", "VERTEX_ATTRIBUTE_READ", "INDEX_INPUT", "VERTEX_ATTRIBUTE_INPUT VERTEX_INPUT ALL_GRAPHICS"],
  ["03903", "INPUT_ATTACHMENT_READ", "VERTEX_SHADER", "FRAGMENT_SHADER ALL_GRAPHICS"],
  ["03904", "UNIFORM_READ", "VERTEX_INPUT", SHADERS],
  ["03905", "SHADER_SAMPLED_READ", "BLIT", SHADERS],
  ["03906", "SHADER_STORAGE_READ", "DRAW_INDIRECT", SHADERS],
  ["03907", "SHADER_STORAGE_WRITE", "COPY", SHADERS],
  ["03908", "SHADER_READ", "BOTTOM_OF_PIPE", SHADERS],
  ["03909", "SHADER_WRITE", "TOP_OF_PIPE", SHADERS],
  ["03910", "COLOR_ATTACHMENT_READ", "FRAGMENT_SHADER", "COLOR_ATTACHMENT_OUTPUT ALL_GRAPHICS"],
  ["03911", "COLOR_ATTACHMENT_WRITE", "CLEAR", "COLOR_ATTACHMENT_OUTPUT ALL_GRAPHICS"],
  ["03912", "DEPTH_STENCIL_ATTACHMENT_READ", "FRAGMENT_SHADER", TESTS],
  ["03913", "DEPTH_STENCIL_ATTACHMENT_WRITE", "COLOR_ATTACHMENT_OUTPUT", TESTS],
  ["03914", "TRANSFER_READ", "CLEAR", "COPY BLIT RESOLVE ALL_TRANSFER"],
  ["03915", "TRANSFER_WRITE", "FRAGMENT_SHADER", "COPY BLIT RESOLVE CLEAR ALL_TRANSFER"],
  ["03916", "HOST_READ", "COPY", "HOST"],
  ["03917", "HOST_WRITE", "ALL_GRAPHICS", "HOST"],
];

for (const [number, name, wrongStage] of ACCESSES) {
  breaks(everywhere("AccessMask", number), inEach(masks(wrongStage, name)));
}

breaks(
  everywhere("AccessMask", "03915"),
  { khronosDiffers: "It counts transfers among the graphics stages." },
  inEach(masks("ALL_GRAPHICS", "TRANSFER_WRITE")),
);

allows(
  "each access in each of its stages",
  { features: ["synchronization2", "geometryShader", "tessellationShader"] },
  (gpu) =>
    record(gpu, "2", {
      pMemoryBarriers: ACCESSES.flatMap(([, name, , suitable]) =>
        [...suitable.split(" "), "ALL_COMMANDS"].map((each) => masks(each, name)),
      ),
    }),
);
allows("the general accesses in any stage", inEach(masks("TOP_OF_PIPE", "MEMORY_WRITE")));
allows("empty masks", inEach({}));
allows(
  "an access in a stage of an extension that the rules do not know",
  {
    driver: { test: { preset: "everything" } },
    extensions: ["VK_KHR_deferred_host_operations", "VK_KHR_acceleration_structure"],
    features: ["synchronization2", "accelerationStructure"],
  },
  (gpu) => {
    const building = { srcStageMask: VK.PIPELINE_STAGE_ACCELERATION_STRUCTURE_BUILD_BIT_KHR };
    const reads = { srcAccessMask: access("SHADER_READ") };
    record(gpu, "", { ...building, ...eachBarrier(gpu, reads) });
    inEach({ ...building, ...reads })(gpu);
  },
);
allows("any access in the half of a transfer that is another queue's", COMPUTE_QUEUE, (gpu) =>
  record(gpu, "2", {
    pBufferMemoryBarriers: [bufferBarrier(gpu, { ...families(1, 0), dstAccessMask: access("INDEX_READ") })],
    pImageMemoryBarriers: [imageBarrier(gpu, { ...families(0, 1), srcAccessMask: access("SHADER_WRITE") })],
  }),
);

breaks(everywhere("StageMask", "03929"), inEach(stages("GEOMETRY_SHADER")));
breaks(
  everywhere("StageMask", "03930"),
  inEach(stages("TESSELLATION_CONTROL_SHADER", "TESSELLATION_EVALUATION_SHADER")),
);
allows(
  "stages that stand for others whose features are off",
  inEach(stages("PRE_RASTERIZATION_SHADERS", "ALL_GRAPHICS")),
);

const RELEASE_TO_HOST = { ...families(0, VK.QUEUE_FAMILY_EXTERNAL), dstStageMask: stage("HOST") };
breaks("VkBufferMemoryBarrier2-srcStageMask-03851", unchecked, (gpu) =>
  record(gpu, "2", { pBufferMemoryBarriers: [bufferBarrier(gpu, RELEASE_TO_HOST)] }),
);
breaks("VkImageMemoryBarrier2-srcStageMask-03854", unchecked, (gpu) =>
  record(gpu, "2", { pImageMemoryBarriers: [imageBarrier(gpu, RELEASE_TO_HOST)] }),
);
