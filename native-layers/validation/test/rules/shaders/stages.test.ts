import { VK } from "@vkstrata/testkit";
import { areaWithDifferences } from "../pipelines/khronos-differences";
import {
  ALL_STAGES,
  assemble,
  compute,
  deviceWith,
  graphics,
  idsOf,
  LIBRARIES,
  minimal,
  stage,
  withStages,
  wordsOf,
} from "../pipelines/support";

const { breaks, allows } = areaWithDifferences(["shaders/stages"]);
const ids = idsOf("VkPipelineShaderStageCreateInfo");
const spirv = idsOf("RuntimeSpirv");
const limits = (given: object, features: string[] = []) => ({ ...deviceWith({ limits: given }), features });
const relabelled = (bit: number) => (gpu) => ({ pStages: [stage(gpu, "vert"), { ...stage(gpu, "vert"), stage: bit }] });

breaks(ids("stage-00704 pName-00707"), graphics(relabelled(VK.SHADER_STAGE_GEOMETRY_BIT)));
breaks(ids("stage-00705 pName-00707"), graphics(relabelled(VK.SHADER_STAGE_TESSELLATION_EVALUATION_BIT)));
breaks(ids("stage-00706"), graphics(relabelled(VK.SHADER_STAGE_ALL_GRAPHICS)));
breaks(ids("pName-00707"), compute({ stage: { pName: "mian" } }));
breaks(ids("module-06716"), compute({ stage: { module: null } }));
breaks(ids("module-06718"), LIBRARIES, compute({ stage: { module: null } }));
allows("code that is chained to its stage", LIBRARIES, (gpu) => graphics(withStages({ vert: wordsOf("vert") }))(gpu));

const DISTANCES = ["shaderClipDistance", "shaderCullDistance"];
const distances = graphics({ vertex: "void main() { gl_ClipDistance[3] = 0; gl_CullDistance[3] = 0; }" });
breaks(
  ids("maxClipDistances-00708 maxCullDistances-00709 maxCombinedClipAndCullDistances-00710"),
  limits({ maxClipDistances: 3, maxCullDistances: 3, maxCombinedClipAndCullDistances: 7 }, DISTANCES),
  distances,
);
allows("all the distances that there are", { features: DISTANCES }, distances);

const builtIn = (model: string, modes: string, name: string, storage: string, element: string) =>
  assemble(
    minimal({
      top: "OpCapability CullDistance",
      model,
      modes,
      uses: "%it",
      rest: `OpDecorate %it BuiltIn ${name}`,
      globals: `%uint = OpTypeInt 32 0 %float = OpTypeFloat 32 %two = OpConstant %uint 2 %array = OpTypeArray ${element} %two
        %pointer = OpTypePointer ${storage} %array %it = OpVariable %pointer ${storage}`,
    }).replace("OpReturn", "%loaded = OpLoad %array %it\nOpReturn"),
  );
const CHAINED = { ...LIBRARIES, features: [...LIBRARIES.features, ...DISTANCES] };
breaks(ids("maxSampleMaskWords-00711"), CHAINED, (gpu) =>
  graphics(withStages({ frag: builtIn("Fragment", "OriginUpperLeft", "SampleMask", "Input", "%uint") }))(gpu),
);
breaks(ids("stage-00712"), CHAINED, (gpu) =>
  graphics(withStages({ vert: builtIn("Vertex", "", "CullDistance", "Input", "%float") }))(gpu),
);
breaks(ids("stage-00718"), CHAINED, (gpu) =>
  graphics(withStages({ frag: builtIn("Fragment", "OriginUpperLeft", "CullDistance", "Output", "%float") }))(gpu),
);

const geom = "layout(triangles, invocations = 4) in; layout(triangle_strip, max_vertices = 8) out; void main() {}";
const counted = graphics(withStages({ tesc: "layout(vertices = 8) out; void main() {}", tese: true, geom }));
const counts = (less: number) =>
  limits(
    { maxTessellationPatchSize: 8 - less, maxGeometryOutputVertices: 8 - less, maxGeometryShaderInvocations: 4 - less },
    ALL_STAGES.features,
  );
breaks(ids("stage-00713 stage-00714 stage-00715"), counts(1), counted);
allows("the most vertices and invocations", counts(0), counted);

const STORE = "layout(binding = 0) buffer B { int x; }; void main() { x = 1; }";
breaks(spirv("NonWritable-06340"), graphics({ fragment: STORE }));
breaks(spirv("NonWritable-06341"), graphics({ vertex: STORE }));
breaks(
  spirv("Location-06272"),
  graphics({ vertex: "layout(location = 31) out vec4 far[2]; void main() { far[1] = vec4(0); }" }),
);

const SIZED = `layout(local_size_x_id = 0, local_size_y_id = 1, local_size_z_id = 2) in;
  layout(constant_id = 3) const int N = 1; shared uint words[N * 2]; void main() { words[0] = 1; }`;
const specialized = (
  values: number[],
  entries = values.map((_, at) => ({ constantID: at, offset: 4 * at, size: 4 })),
) => ({
  pSpecializationInfo: { pMapEntries: entries, pData: new Uint8Array(new Uint32Array(values).buffer) },
});
const sized = (values: number[], entries?) => ({ shader: SIZED, stage: specialized(values, entries) });
breaks(spirv("x-06429 x-06432"), compute(sized([1025, 1, 1])));
breaks(spirv("y-06430 z-06431 x-06432"), compute(sized([1, 1025, 1025])));
breaks(spirv("Workgroup-06530"), compute(sized([1, 1, 1, 4096]), sized([1, 1, 1, 4097])));
allows("the largest workgroup, with all shared memory", compute(sized([32, 32, 1, 4096])));
breaks(ids("pSpecializationInfo-06719"), compute(sized([1, 1, 1, 0])));
const byId = (gpu) =>
  compute({ shader: gpu.shader("comp", "layout(local_size_x = 2) in; void main() {}", "vulkan1.3") })(gpu);
breaks(spirv("LocalSizeId-06434"), byId);
allows("LocalSizeId with maintenance4", { features: ["maintenance4"] }, byId);

const entry = (offset: number, size = 4, constantID = 0) => ({ constantID, offset, size });
breaks("VkSpecializationInfo-offset-00773", compute(sized([1], [entry(4)])));
breaks("VkSpecializationInfo-pMapEntries-00774", compute(sized([1], [entry(1)])));
breaks("VkSpecializationInfo-constantID-04911", compute(sized([1], [entry(0), entry(0)])));
breaks("VkSpecializationMapEntry-constantID-00776", compute(sized([1], [entry(0, 2)])));
allows("an entry of any size for a constant that the code lacks", compute(sized([1], [entry(0, 3, 9)])));

const VARYING = VK.PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT;
const FULL = VK.PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT;
const SUBGROUPS = {
  ...deviceWith({
    properties: {
      subgroupSize: 8,
      minSubgroupSize: 4,
      maxSubgroupSize: 16,
      maxComputeWorkgroupSubgroups: 4,
      requiredSubgroupSizeStages: VK.SHADER_STAGE_COMPUTE_BIT,
    },
  }),
  features: ["subgroupSizeControl", "computeFullSubgroups"],
};
const subgroups = (width: number, flags: number, requiredSubgroupSize?: number) => ({
  shader: SIZED,
  stage: {
    ...specialized([width]),
    flags,
    pNext: requiredSubgroupSize
      ? [{ $type: "VkPipelineShaderStageRequiredSubgroupSizeCreateInfo", requiredSubgroupSize }]
      : [],
  },
});
const required = idsOf("VkPipelineShaderStageRequiredSubgroupSizeCreateInfo");
const WITHOUT = { ...SUBGROUPS, features: [] };
breaks(ids("flags-02784 flags-02785"), WITHOUT, compute(subgroups(16, VARYING | FULL)));
breaks(ids("pNext-02755"), WITHOUT, compute(subgroups(8, 0, 8)));
breaks(ids("pNext-02754"), SUBGROUPS, compute(subgroups(8, VARYING, 8)));
breaks(ids("pNext-02756 pNext-02757"), SUBGROUPS, compute(subgroups(33, FULL, 8)));
breaks(ids("flags-02758 flags-02759"), SUBGROUPS, compute(subgroups(8, VARYING | FULL), subgroups(4, FULL)));
breaks(required("requiredSubgroupSize-02760 requiredSubgroupSize-02761"), SUBGROUPS, compute(subgroups(1, 0, 3)));
breaks(required("requiredSubgroupSize-02762"), SUBGROUPS, compute(subgroups(1, 0, 32)));
allows("full subgroups", SUBGROUPS, compute(subgroups(32, FULL, 8), subgroups(16, VARYING | FULL), subgroups(8, FULL)));
