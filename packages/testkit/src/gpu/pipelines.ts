import { VK } from "../bindings/tables";
import type {
  VkComputePipelineCreateInfo,
  VkGraphicsPipelineCreateInfo,
  VkPipeline,
  VkPipelineLayout,
  VkPipelineLayoutCreateInfo,
  VkPipelineShaderStageCreateInfo,
  VkShaderModule,
} from "../generated/vulkan";
import { compileGlsl, type ShaderStage } from "./glsl";
import { GpuPasses } from "./passes";
import { aspectsOf, DEFAULT_EXTENT, isColor } from "./resources";

/** GLSL, or a module. */
type Shader = string | VkShaderModule;

export interface ComputePipelineOptions extends VkComputePipelineCreateInfo {
  shader?: Shader;
}

export interface GraphicsPipelineOptions extends VkGraphicsPipelineCreateInfo {
  vertex?: Shader;
  /** Null for none. */
  fragment?: Shader | null;
  /** The formats of the attachments, for dynamic rendering in place of a render pass. */
  rendering?: readonly number[];
  dynamicStates?: readonly number[];
}

const COVERING_TRIANGLE =
  "void main() { gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1, 0, 1); }";
const WHITE = "layout(location = 0) out vec4 color; void main() { color = vec4(1); }";
const ALL_CHANNELS = 0xf;

/** Makers of shaders and pipelines. */
export class GpuPipelines extends GpuPasses {
  shader(stage: ShaderStage, glsl: string, target?: string): VkShaderModule {
    return this.strict.vkCreateShaderModule({ pCreateInfo: { pCode: compileGlsl(stage, glsl, target) } });
  }

  pipelineLayout(pCreateInfo: VkPipelineLayoutCreateInfo = {}): VkPipelineLayout {
    return this.strict.vkCreatePipelineLayout({ pCreateInfo });
  }

  /** What `computePipeline` would pass, for a test that makes the call itself. */
  computePipelineInfo({
    shader = "void main() {}",
    ...info
  }: ComputePipelineOptions = {}): VkComputePipelineCreateInfo {
    const { layout = this.pipelineLayout() } = info;
    return { ...info, layout, stage: { ...this.stage("comp", VK.SHADER_STAGE_COMPUTE_BIT, shader), ...info.stage } };
  }

  computePipeline(options: ComputePipelineOptions = {}): VkPipeline {
    return this.strict.vkCreateComputePipelines({ pCreateInfos: [this.computePipelineInfo(options)] })[0] ?? 0n;
  }

  /** What `graphicsPipeline` would pass. The members of a state that is given are laid over those of the default. */
  graphicsPipelineInfo(options: GraphicsPipelineOptions = {}): VkGraphicsPipelineCreateInfo {
    const { vertex = COVERING_TRIANGLE, fragment = WHITE, rendering, dynamicStates, ...given } = options;
    const { layout = this.pipelineLayout(), renderPass = rendering ? null : this.defaultRenderPass } = given;
    const attachments = this.passes.get(renderPass ?? 0n);
    const formats = rendering ?? attachments?.map(({ format }) => format) ?? [VK.FORMAT_R8G8B8A8_UNORM];
    const states: Record<string, object> = {
      pVertexInputState: {},
      pInputAssemblyState: { topology: VK.PRIMITIVE_TOPOLOGY_TRIANGLE_LIST },
      pViewportState: { pViewports: [{ ...DEFAULT_EXTENT, maxDepth: 1 }], pScissors: [{ extent: DEFAULT_EXTENT }] },
      pRasterizationState: { lineWidth: 1 },
      pMultisampleState: { rasterizationSamples: attachments?.[0]?.samples ?? VK.SAMPLE_COUNT_1_BIT },
      pDepthStencilState: {},
      pColorBlendState: { pAttachments: formats.filter(isColor).map(() => ({ colorWriteMask: ALL_CHANNELS })) },
    };
    const info: Record<string, unknown> = {
      pStages: given.pStages ?? [
        this.stage("vert", VK.SHADER_STAGE_VERTEX_BIT, vertex),
        ...(fragment === null ? [] : [this.stage("frag", VK.SHADER_STAGE_FRAGMENT_BIT, fragment)]),
      ],
      pDynamicState: dynamicStates && { pDynamicStates: dynamicStates },
      ...given,
      layout,
      renderPass,
    };
    for (const [name, state] of Object.entries(states)) {
      const value = info[name];
      if (value === undefined || (typeof value === "object" && value && !ArrayBuffer.isView(value)))
        info[name] = { ...state, ...value };
    }
    if (rendering) info.pNext = [renderingInfo(rendering), ...[given.pNext ?? []].flat()];
    return info;
  }

  /** By default, three vertices paint the 16 by 16 default pass white. */
  graphicsPipeline(options: GraphicsPipelineOptions = {}): VkPipeline {
    return this.strict.vkCreateGraphicsPipelines({ pCreateInfos: [this.graphicsPipelineInfo(options)] })[0] ?? 0n;
  }

  private stage(name: ShaderStage, stage: number, shader: Shader): VkPipelineShaderStageCreateInfo {
    return { stage, module: typeof shader === "string" ? this.shader(name, shader) : shader, pName: "main" };
  }
}

function renderingInfo(formats: readonly number[]): object {
  const withAspect = (aspect: number): number | undefined => formats.find((format) => aspectsOf(format) & aspect);
  return {
    $type: "VkPipelineRenderingCreateInfo",
    pColorAttachmentFormats: formats.filter(isColor),
    depthAttachmentFormat: withAspect(VK.IMAGE_ASPECT_DEPTH_BIT),
    stencilAttachmentFormat: withAspect(VK.IMAGE_ASPECT_STENCIL_BIT),
  };
}
