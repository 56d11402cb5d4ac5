// Dynamic state, and vertex and index buffers.
import { VK } from "@vkstrata/testkit";
import { libraries, LIBRARIES, link } from "../pipelines/support";
import { bind, drawAll, drawing, dynamic, needs, ofDraws, ofIndexedDraws } from "./support";

const VIEWPORT = { pViewports: [{ width: 1, height: 1 }] };
const SCISSOR = { pScissors: [{}] };
const MANY = needs({ features: ["multiViewport"] });

export function declareStateCases({ breaks, allows }) {
  const UNSET = ofDraws("commandBuffer-02701");
  breaks(UNSET, drawing(dynamic("VIEWPORT")));
  breaks(
    UNSET,
    MANY,
    drawing(dynamic("VIEWPORT"), (vk) => vk.vkCmdSetViewport({ firstViewport: 1, ...VIEWPORT })),
  );
  breaks(
    UNSET,
    { khronosDiffers: "it misses that the static pipeline overwrote the state" },
    drawing(dynamic("SCISSOR"), (vk, gpu) => {
      vk.vkCmdSetScissor(SCISSOR);
      bind(gpu);
      bind(gpu, dynamic("SCISSOR"));
    }),
  );
  breaks(UNSET, needs({ ...LIBRARIES, khronosDiffers: "it misses the dynamic state of a library" }), (gpu) => {
    gpu.beginRenderPass();
    gpu.vk.vkCmdBindPipeline({ pipeline: link(gpu, libraries(gpu, dynamic("CULL_MODE"))) });
    drawAll(gpu);
  });
  allows(
    "state that lasts from one pipeline to the next",
    drawing(dynamic("SCISSOR"), (vk, gpu) => {
      vk.vkCmdSetScissor(SCISSOR);
      bind(gpu, dynamic("SCISSOR"));
    }),
  );
  allows(
    "unset state that has no effect",
    drawing(dynamic("LINE_WIDTH", "DEPTH_BIAS", "BLEND_CONSTANTS", "STENCIL_REFERENCE")),
  );
  breaks(
    ofDraws("None-02859"),
    drawing({}, (vk) => vk.vkCmdSetScissor(SCISSOR)),
  );
  allows(
    "static state that a bind has restored",
    drawing({}, (vk, gpu) => {
      vk.vkCmdSetScissor(SCISSOR);
      bind(gpu);
    }),
  );
  breaks(
    ofDraws("None-04876 None-04877 None-04879"),
    drawing(dynamic("RASTERIZER_DISCARD_ENABLE", "DEPTH_BIAS_ENABLE", "PRIMITIVE_RESTART_ENABLE")),
  );

  const THIRD = ["Enable", "Equation"].map((name) => `extendedDynamicState3ColorBlend${name}`);
  const BLENDING = needs({ extensions: ["VK_EXT_extended_dynamic_state3"], features: THIRD });
  const blending = (enable: number) =>
    drawing(dynamic("COLOR_BLEND_ENABLE_EXT", "COLOR_BLEND_EQUATION_EXT", "BLEND_CONSTANTS"), (vk) => {
      vk.vkCmdSetColorBlendEnableEXT({ pColorBlendEnables: [enable] });
      vk.vkCmdSetColorBlendEquationEXT({
        pColorBlendEquations: [{ srcColorBlendFactor: VK.BLEND_FACTOR_CONSTANT_COLOR }],
      });
    });
  breaks(UNSET, { ...BLENDING, khronosDiffers: "it looks only at static equations" }, blending(1));
  allows("unset blend constants once a command has turned blending off", BLENDING, blending(0));

  for (const [feature, state] of [
    ["depthClamp", "DEPTH_CLAMP_ENABLE_EXT"],
    ["logicOp", "LOGIC_OP_ENABLE_EXT"],
    ["alphaToOne", "ALPHA_TO_ONE_ENABLE_EXT"],
  ]) {
    const extensions = ["VK_EXT_extended_dynamic_state3"];
    const features = [`extendedDynamicState3${feature[0].toUpperCase()}${feature.slice(1)}Enable`];
    const unset = drawing(dynamic(state));
    allows(
      `an unset ${state} without ${feature}`,
      needs({ extensions, features, khronosDiffers: "it wants the state whatever the features are" }),
      unset,
    );
    breaks(
      UNSET,
      needs({ extensions, features: [...features, feature], khronosDiffers: "it reports this under another ID" }),
      unset,
    );
  }

  const topology = (name?: string) =>
    drawing(
      dynamic("PRIMITIVE_TOPOLOGY"),
      (vk) => name && vk.vkCmdSetPrimitiveTopology({ primitiveTopology: VK[`PRIMITIVE_TOPOLOGY_${name}`] }),
    );
  breaks(ofDraws("primitiveTopology-03420"), topology());
  breaks(ofDraws("primitiveTopology-03420"), topology("LINE_STRIP"));
  allows("another topology of the same class", topology("TRIANGLE_FAN"));

  const counts = (viewports: number, scissors: number) =>
    drawing(
      {
        ...dynamic(...(viewports ? ["VIEWPORT_WITH_COUNT"] : []), ...(scissors ? ["SCISSOR_WITH_COUNT"] : [])),
        pViewportState: { ...(viewports && { pViewports: [] }), ...(scissors && { pScissors: [] }) },
      },
      (vk) => {
        if (viewports) vk.vkCmdSetViewportWithCount({ pViewports: Array(viewports).fill(VIEWPORT.pViewports[0]) });
        if (scissors) vk.vkCmdSetScissorWithCount({ pScissors: Array(scissors).fill({}) });
      },
    );
  const unset = (state: string, pViewportState: object) =>
    drawing({ ...dynamic(state), pViewportState }, () => undefined);
  breaks(ofDraws("viewportCount-03417"), MANY, unset("VIEWPORT_WITH_COUNT", { pViewports: [] }));
  breaks(ofDraws("scissorCount-03418"), MANY, unset("SCISSOR_WITH_COUNT", { pScissors: [] }));
  allows("more dynamic scissors than static viewports", MANY, counts(0, 2));
  breaks(ofDraws("viewportCount-03419"), MANY, counts(2, 1));
  allows("as many viewports as scissors", MANY, counts(2, 2));
}

const vertex = "layout(location = 0) in vec4 p; void main() { gl_Position = p; }";
const FLOATS = { format: VK.FORMAT_R32G32_SFLOAT };
const reading = (inputRate = VK.VERTEX_INPUT_RATE_VERTEX) => ({
  vertex,
  pVertexInputState: {
    pVertexBindingDescriptions: [{ stride: 16, inputRate }],
    pVertexAttributeDescriptions: [FLOATS],
  },
});
const bindVertices =
  (offset = 0) =>
  (vk, gpu) =>
    vk.vkCmdBindVertexBuffers({ pBuffers: [gpu.buffer({ size: 1024 })], pOffsets: [offset] });

export function declareVertexCases({ breaks, allows }) {
  const NULLS = needs({
    extensions: ["VK_EXT_robustness2"],
    features: ["nullDescriptor"],
    driver: { test: { preset: "everything" } },
  });
  const nothing = drawing(reading(), (vk) => vk.vkCmdBindVertexBuffers({ pBuffers: [null], pOffsets: [0] }));
  breaks(ofDraws("None-04007"), drawing(reading()));
  allows(
    "no buffer for an attribute that nothing reads",
    { khronosDiffers: "it wants a buffer for every binding" },
    drawing({ pVertexInputState: reading().pVertexInputState }),
  );
  breaks(ofDraws("None-04008"), needs({ driver: NULLS.driver, messenger: { skip: [] } }), nothing);
  allows("a null vertex buffer with nullDescriptor", NULLS, nothing);
  breaks(ofDraws("None-02721"), drawing(reading(), bindVertices(2)));
  breaks(
    ofDraws("pStrides-04884"),
    drawing({ ...reading(), ...dynamic("VERTEX_INPUT_BINDING_STRIDE") }, bindVertices()),
  );

  const ranged = (rate: number, draw: object) => (gpu) => {
    drawing(reading(rate), bindVertices(8))(gpu);
    gpu.vk.vkCmdDraw({ vertexCount: 1, instanceCount: 1, ...draw });
  };
  const UNMEASURED = needs({ khronosDiffers: "it checks only the alignment of attributes" });
  breaks("vkCmdDraw-None-02721", UNMEASURED, ranged(VK.VERTEX_INPUT_RATE_VERTEX, { firstVertex: 62, vertexCount: 3 }));
  breaks("vkCmdDraw-None-02721", UNMEASURED, ranged(VK.VERTEX_INPUT_RATE_INSTANCE, { firstInstance: 64 }));
  allows(
    "the last vertex of a buffer",
    ranged(VK.VERTEX_INPUT_RATE_VERTEX, { firstVertex: 61, vertexCount: 3, instanceCount: 99 }),
  );
  allows(
    "vertices past the end with robust access",
    needs({ features: ["robustBufferAccess"] }),
    ranged(VK.VERTEX_INPUT_RATE_VERTEX, { vertexCount: 99 }),
  );

  const DYNAMIC_INPUT = needs({
    extensions: ["VK_EXT_vertex_input_dynamic_state"],
    features: ["vertexInputDynamicState"],
  });
  const setInput = (location: number, options = {}) =>
    drawing({ vertex, ...dynamic("VERTEX_INPUT_EXT"), pVertexInputState: null, ...options }, (vk, gpu) => {
      vk.vkCmdSetVertexInputEXT({
        pVertexBindingDescriptions: [{ stride: 8, divisor: 1 }],
        pVertexAttributeDescriptions: [{ ...FLOATS, location }],
      });
      bindVertices()(vk, gpu);
    });
  breaks(
    "STRATA-pipelines-vertex-input",
    { ...DYNAMIC_INPUT, khronosDiffers: "it does not compare dynamic attributes with the shader" },
    setInput(1),
  );
  allows("dynamic vertex input", DYNAMIC_INPUT, setInput(0));
  allows(
    "dynamic strides that come with the vertex input",
    DYNAMIC_INPUT,
    setInput(0, { ...reading(), ...dynamic("VERTEX_INPUT_EXT", "VERTEX_INPUT_BINDING_STRIDE") }),
  );

  breaks(ofIndexedDraws("None-07312"), (gpu) => {
    gpu.beginRenderPass();
    bind(gpu);
    drawAll(gpu, { bindsIndices: false });
  });
  const indices = (indexCount: number) => (gpu) => {
    drawing({})(gpu);
    gpu.vk.vkCmdBindIndexBuffer({ buffer: gpu.buffer({ size: 64 }), offset: 8, indexType: VK.INDEX_TYPE_UINT32 });
    gpu.vk.vkCmdDrawIndexed({ firstIndex: 2, indexCount, instanceCount: 1 });
  };
  breaks("vkCmdDrawIndexed-robustBufferAccess2-07825", indices(13));
  allows("the last index of a buffer", indices(12));
}
