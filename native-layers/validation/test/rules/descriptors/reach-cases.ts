// Which of a shader's accesses count: those through an alias, behind a constant branch, or with an extended sign.
import { compileGlsl, VK } from "@vkstrata/testkit";
import { assemble } from "../pipelines/support";
import { COMPUTE, sources } from "./actions";
import { AT_2D, COMBINED, differs, GENERAL, sampler, STORED, viewOf } from "./support";

const INTEGERS = { format: VK.FORMAT_R8G8B8A8_UINT };

/** `mode` is the value of specialization constant 0. */
function dispatch(gpu, pCode, binding, mode = 0) {
  const { set, pipelineLayout: layout } = gpu.descriptorSet([{ imageLayout: GENERAL, ...binding }]);
  const stage = {
    stage: VK.SHADER_STAGE_COMPUTE_BIT,
    module: gpu.strict.vkCreateShaderModule({ pCreateInfo: { pCode } }),
    pName: "main",
    pSpecializationInfo: { pMapEntries: [{ size: 4 }], pData: Int32Array.of(mode) },
  };
  const [pipeline] = gpu.strict.vkCreateComputePipelines({ pCreateInfos: [{ stage, layout }] });
  gpu.vk.vkCmdBindPipeline({ pipelineBindPoint: COMPUTE, pipeline });
  gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
  gpu.vk.vkCmdDispatch();
}

const compile = (code) => compileGlsl("comp", sources(code).shader);
const filtered = (gpu, image) => ({
  descriptorType: COMBINED,
  imageView: viewOf(gpu, image),
  sampler: sampler(gpu, { magFilter: VK.FILTER_LINEAR }),
});

function declareAliasCases({ breaks, allows }) {
  const USES = {
    sampler2D: "textureLod(#, vec2(0), 0)",
    usampler2D: "textureLod(#, vec2(0), 0)",
    samplerCube: "textureLod(#, vec3(1), 0)",
    sampler3D: "textureLod(#, vec3(1), 0)",
    sampler2DShadow: "textureLod(#, vec3(0), 0)",
    sampler2DMS: "texelFetch(#, ivec2(0), 0)",
  };
  const aliased = (types) => (gpu) => {
    const declared = types.map((type, index) => `layout(binding = 0) uniform ${type} s${index};`).join("\n");
    const statement = types
      .map((type, index) => `if (gl_WorkGroupID.x == ${index}) sum += vec4(${USES[type].replace("#", `s${index}`)});`)
      .join("\n");
    dispatch(gpu, compile({ declared: `${declared} vec4 sum;`, statement, value: "sum" }), filtered(gpu, {}));
  };
  allows(
    "a view that fits one of the variables at its binding",
    differs("it compares the view with aliases that are not used"),
    aliased(Object.keys(USES)),
  );
  breaks("vkCmdDispatch-viewType-07752", aliased(["samplerCube", "sampler3D"]));
}

function declareBranchCases({ breaks, allows }) {
  /** The shader filters integers, which is wrong, wherever `statement` has SAMPLE. */
  const branching = (statement, mode) => (gpu) => {
    const declared = `layout(constant_id = 0) const int MODE = 1;
      layout(constant_id = 1) const bool OFF = false;
      layout(constant_id = 2) const float NONE = 0;
      layout(binding = 0) uniform usampler2D s;
      vec4 sum;
      #define SAMPLE sum += vec4(${AT_2D})
      void add() { SAMPLE; }
      bool isFirst() { return gl_WorkGroupID.x == 0; }`;
    dispatch(gpu, compile({ declared, statement, value: "sum" }), filtered(gpu, INTEGERS), mode);
  };
  const REMOVED = `
    if (MODE == 1) SAMPLE;
    if (MODE > 0) add();
    if ((MODE & 1) != 0 || OFF) SAMPLE;
    if (!OFF) sum.x = 1; else SAMPLE;
    if (NONE > 0) SAMPLE;
    if (OFF && isFirst() && isFirst()) SAMPLE;
    bool isOn = MODE == 1;
    if (isOn) SAMPLE;
    switch (MODE) { case 1: SAMPLE; break; case -2: break; default: SAMPLE; }
    if (MODE < 0) return;
    SAMPLE`;
  allows("accesses that specialization removes", differs("it counts every access in the code"), branching(REMOVED, -2));
  for (const statement of [
    "if (MODE == -2) SAMPLE",
    "if (OFF) add(); add()",
    "if (OFF || isFirst()) SAMPLE",
    "bool isOn = OFF; for (int i = 0; i < 2; i++) { if (isOn) SAMPLE; isOn = true; }",
    "switch (MODE) { case -2: sum.x = 1; case 1: SAMPLE; }",
  ]) {
    breaks("vkCmdDispatch-magFilter-04553", branching(statement, -2));
  }
  breaks("vkCmdDispatch-None-02699", (gpu) => {
    const declared = "layout(constant_id = 0) const bool ON = true; layout(binding = 0) uniform sampler2D s;";
    dispatch(gpu, compile({ declared, value: `ON ? ${AT_2D} : vec4(0)` }), { descriptorType: COMBINED });
  });
}

function declareSignCases({ breaks, allows }) {
  const extending = (isSigned, instruction, format) => (gpu) => {
    const text = `
      OpCapability Shader
      OpMemoryModel Logical GLSL450
      OpEntryPoint GLCompute %main "main" %variable
      OpExecutionMode %main LocalSize 1 1 1
      OpDecorate %variable DescriptorSet 0
      OpDecorate %variable Binding 0
      %void = OpTypeVoid
      %function = OpTypeFunction %void
      %int = OpTypeInt 32 ${Number(isSigned)}
      %pair = OpTypeVector %int 2
      %texel = OpTypeVector %int 4
      %origin = OpConstantNull %pair
      %black = OpConstantNull %texel
      %type = OpTypeImage %int 2D 0 0 0 2 ${instruction.includes("SignExtend") ? "R32i" : "R32ui"}
      %pointer = OpTypePointer UniformConstant %type
      %variable = OpVariable %pointer UniformConstant
      %main = OpFunction %void None %function
      %start = OpLabel
      %image = OpLoad %type %variable
      ${instruction}
      OpReturn
      OpFunctionEnd`;
    const imageView = viewOf(gpu, { format: VK[`FORMAT_R32_${format}`], usage: VK.IMAGE_USAGE_STORAGE_BIT });
    dispatch(gpu, assemble(text, "spv1.4"), { descriptorType: STORED, imageView });
  };
  const READ = "%read = OpImageRead %texel %image %origin";
  const IGNORED = differs("it goes by the sampled type alone");
  allows("signed texels read with SignExtend", IGNORED, extending(false, `${READ} SignExtend`, "SINT"));
  allows(
    "unsigned texels written with ZeroExtend",
    IGNORED,
    extending(true, "OpImageWrite %image %origin %black ZeroExtend", "UINT"),
  );
  breaks("vkCmdDispatch-format-07753", IGNORED, extending(false, `${READ} SignExtend`, "UINT"));
}

export function declareReachCases(cases) {
  declareAliasCases(cases);
  declareBranchCases(cases);
  declareSignCases(cases);
}
