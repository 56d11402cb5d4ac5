// The state structs up to the viewport. A member that dynamic state replaces may hold anything.
import { features, fits, formatFeatures, has, isNull, limits, must, on, oneOf } from "@vkstrata/rules";
import { isDynamic } from "./pipeline-facts";

on("VkPipelineVertexInputStateCreateInfo", (input) => {
  const { pVertexBindingDescriptions: bindings, pVertexAttributeDescriptions: attributes } = input;
  must("vertexBindingDescriptionCount-00613", input.vertexBindingDescriptionCount <= limits.maxVertexInputBindings);
  must(
    "vertexAttributeDescriptionCount-00614",
    input.vertexAttributeDescriptionCount <= limits.maxVertexInputAttributes,
  );
  for (const [index, { binding }] of bindings.entries()) {
    for (let earlier = 0; earlier < index; earlier++)
      must("pVertexBindingDescriptions-00616", binding !== bindings[earlier].binding);
  }
  for (const [index, { binding, location }] of attributes.entries()) {
    must(
      "binding-00615",
      bindings.some((each) => each.binding === binding),
      `${binding} is not among pVertexBindingDescriptions`,
    );
    for (let earlier = 0; earlier < index; earlier++)
      must("pVertexAttributeDescriptions-00617", location !== attributes[earlier].location);
  }
});

on("VkVertexInputBindingDescription", ({ binding, stride }) => {
  must("binding-00618", binding < limits.maxVertexInputBindings);
  if (!isDynamic(VK_DYNAMIC_STATE_VERTEX_INPUT_BINDING_STRIDE))
    must("stride-00619", stride <= limits.maxVertexInputBindingStride);
});

on("VkVertexInputAttributeDescription", ({ location, binding, offset, format }) => {
  must("location-00620", location < limits.maxVertexInputAttributes);
  must("binding-00621", binding < limits.maxVertexInputBindings);
  must("offset-00622", offset <= limits.maxVertexInputAttributeOffset);
  must(
    "format-00623",
    format !== VK_FORMAT_UNDEFINED && has(formatFeatures(format).bufferFeatures, VK_FORMAT_FEATURE_2_VERTEX_BUFFER_BIT),
    `this device cannot use ${format} for vertex buffers`,
  );
});

const ADJACENT_LISTS = [
  VK_PRIMITIVE_TOPOLOGY_LINE_LIST_WITH_ADJACENCY,
  VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST_WITH_ADJACENCY,
];
const ADJACENT_STRIPS = [
  VK_PRIMITIVE_TOPOLOGY_LINE_STRIP_WITH_ADJACENCY,
  VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP_WITH_ADJACENCY,
];
const LISTS = [
  VK_PRIMITIVE_TOPOLOGY_POINT_LIST,
  VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
  VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
  ...ADJACENT_LISTS,
];

on("VkPipelineInputAssemblyStateCreateInfo", ({ topology, primitiveRestartEnable }) => {
  const isPatches = topology === VK_PRIMITIVE_TOPOLOGY_PATCH_LIST;
  if (oneOf(topology, ...ADJACENT_LISTS, ...ADJACENT_STRIPS))
    must("topology-00429", features.geometryShader, `${topology} needs the feature geometryShader`);
  if (isPatches)
    must("topology-00430", features.tessellationShader, `${topology} needs the feature tessellationShader`);
  if (!primitiveRestartEnable) return;
  if (isDynamic(VK_DYNAMIC_STATE_PRIMITIVE_RESTART_ENABLE) || isDynamic(VK_DYNAMIC_STATE_PRIMITIVE_TOPOLOGY)) return;
  const mayRestart = isPatches
    ? features.primitiveTopologyPatchListRestart
    : !oneOf(topology, ...LISTS) || features.primitiveTopologyListRestart;
  must("topology-00428", mayRestart, `primitiveRestartEnable must be VK_FALSE for ${topology}`);
});

on("VkPipelineTessellationStateCreateInfo", ({ patchControlPoints }) => {
  if (!isDynamic(VK_DYNAMIC_STATE_PATCH_CONTROL_POINTS_EXT))
    must("patchControlPoints-01214", patchControlPoints > 0 && patchControlPoints <= limits.maxTessellationPatchSize);
});

const INT32_MAX = 0x7fffffff;

on("VkPipelineViewportStateCreateInfo", ({ viewportCount, scissorCount, pViewports, pScissors }) => {
  const countsViewports = !isDynamic(VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT);
  const countsScissors = !isDynamic(VK_DYNAMIC_STATE_SCISSOR_WITH_COUNT);
  if (features.multiViewport) {
    must("viewportCount-01218", viewportCount <= limits.maxViewports);
    must("scissorCount-01219", scissorCount <= limits.maxViewports);
  } else {
    must("viewportCount-01216", viewportCount <= 1, `${viewportCount} needs the feature multiViewport`);
    must("scissorCount-01217", scissorCount <= 1, `${scissorCount} needs the feature multiViewport`);
  }
  if (countsViewports && countsScissors) must("scissorCount-04134", scissorCount === viewportCount);
  if (countsViewports) must("viewportCount-04135", viewportCount > 0);
  else must("VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-03379", viewportCount === 0);
  if (countsScissors) must("scissorCount-04136", scissorCount > 0);
  else must("VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-03380", scissorCount === 0);

  if (countsViewports && viewportCount > 0 && !isDynamic(VK_DYNAMIC_STATE_VIEWPORT))
    must("VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-04130", !isNull(pViewports));
  if (countsScissors && scissorCount > 0 && !isDynamic(VK_DYNAMIC_STATE_SCISSOR))
    must("VUID-VkGraphicsPipelineCreateInfo-pDynamicStates-04131", !isNull(pScissors));
  for (const { offset, extent } of pScissors) {
    must("x-02821", offset.x >= 0 && offset.y >= 0);
    must("offset-02822", fits(offset.x, extent.width, INT32_MAX));
    must("offset-02823", fits(offset.y, extent.height, INT32_MAX));
  }
});
