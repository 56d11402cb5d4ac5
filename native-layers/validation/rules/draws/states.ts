// Dynamic state at a draw.
import { enabled, must, properties } from "@vkstrata/rules";
import {
  drawRasterizes,
  drawScissorCount,
  drawTopology,
  drawViewportCount,
  hasUnsetStates,
  isDynamicInBound,
  isUnset,
  otherStatesAreSet,
  pipelineTopology,
  staticStatesAreKept,
} from "./draw-facts";

const VIEWPORTS = VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT;
const SCISSORS = VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT;
const TOPOLOGY = VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY;

/** src/draws/state_facts.cpp leaves these out of `otherStatesAreSet`. */
const OWN_RULES = [
  { id: "None-04876", state: VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE, command: "vkCmdSetRasterizerDiscardEnable" },
  { id: "None-04877", state: VK_DYNAMIC_STATE_DEPTH_BIAS_ENABLE, command: "vkCmdSetDepthBiasEnable" },
  { id: "None-04879", state: VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE, command: "vkCmdSetPrimitiveRestartEnable" },
  { id: "primitiveTopology-03420", state: TOPOLOGY, command: "vkCmdSetPrimitiveTopology" },
  {
    id: "pStrides-04884",
    state: VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE,
    command: "vkCmdBindVertexBuffers2 with pStrides",
  },
];

/** Points, lines, triangles or patches. */
function classOf(topology: number): number {
  if (topology === VK_PRIMITIVE_TOPOLOGY_POINT_LIST) return 0;
  if (topology <= VK_PRIMITIVE_TOPOLOGY_LINE_STRIP) return 1;
  if (topology <= VK_PRIMITIVE_TOPOLOGY_TRIANGLE_FAN) return 2;
  if (topology <= VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY) return 1;
  return topology === VK_PRIMITIVE_TOPOLOGY_PATCH_LIST ? 3 : 2;
}

function checkCounts(pipeline: VkPipeline): void {
  // One that is not set is 0.
  const [viewports, scissors] = [drawViewportCount(), drawScissorCount()];
  if (viewports === scissors && viewports > 0) return;
  // Later releases ask for equal counts only if both are dynamic.
  if (!isDynamicInBound(SCISSORS))
    must(
      "viewportCount-03417",
      viewports > 0 || !isDynamicInBound(VIEWPORTS),
      `for ${pipeline}, ${viewports} must be set`,
    );
  else if (!isDynamicInBound(VIEWPORTS))
    must("scissorCount-03418", scissors > 0, `for ${pipeline}, ${scissors} must be set`);
  else must("viewportCount-03419", false, `for ${pipeline}, ${viewports} and ${scissors} must be set, and equal`);
}

export function checkStates(pipeline: VkPipeline): void {
  must(
    "None-02859",
    staticStatesAreKept(),
    `since ${pipeline} was bound, commands have set state that is static in it: `,
  );
  if (hasUnsetStates()) {
    for (const { id, state, command } of OWN_RULES) must(id, !isUnset(state), `${pipeline} needs ${command} first`);
    must("commandBuffer-02701", otherStatesAreSet(), `${pipeline} needs dynamic state that is not set: `);
  }
  if (drawRasterizes()) checkCounts(pipeline);
  if (drawTopology() === pipelineTopology() || isUnset(TOPOLOGY)) return;
  if (enabled("VK_EXT_extended_dynamic_state3") && properties.dynamicPrimitiveTopologyUnrestricted) return;
  must(
    "primitiveTopology-03420",
    classOf(drawTopology()) === classOf(pipelineTopology()),
    `${drawTopology()} must be of the same class as ${pipelineTopology()} of ${pipeline}`,
  );
}
