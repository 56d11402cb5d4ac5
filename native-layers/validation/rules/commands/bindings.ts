// Pipelines, index and vertex buffers, and push constants.
import { features, fits, has, infoOf, isMultiple, limits, must, on, queueFamily, target } from "@vkstrata/rules";

on("vkCmdBindPipeline", ({ pipelineBindPoint, pipeline }) => {
  if (pipelineBindPoint === VK_PIPELINE_BIND_POINT_COMPUTE) {
    must("pipelineBindPoint-00777", has(queueFamily.queueFlags, VK_QUEUE_COMPUTE_BIT));
    const info = infoOf(pipeline, "VkComputePipelineCreateInfo");
    must("pipelineBindPoint-00779", info !== null, `${pipeline} must be a compute pipeline for ${pipelineBindPoint}`);
  } else if (pipelineBindPoint === VK_PIPELINE_BIND_POINT_GRAPHICS) {
    must("pipelineBindPoint-00778", has(queueFamily.queueFlags, VK_QUEUE_GRAPHICS_BIT));
    const info = infoOf(pipeline, "VkGraphicsPipelineCreateInfo");
    must("pipelineBindPoint-00780", info !== null, `${pipeline} must be a graphics pipeline for ${pipelineBindPoint}`);
  }
});

on("vkCmdBindIndexBuffer", ({ buffer, offset, indexType }) => {
  if (indexType === VK_INDEX_TYPE_UINT16) must("offset-00432", isMultiple(offset, 2));
  if (indexType === VK_INDEX_TYPE_UINT32) must("offset-00432", isMultiple(offset, 4));
  if (indexType === VK_INDEX_TYPE_UINT8_EXT) must("indexType-02765", features.indexTypeUint8);
  must("offset-00431", offset < buffer.info.size);
  must("buffer-00433", has(buffer.info.usage, VK_BUFFER_USAGE_INDEX_BUFFER_BIT));
});

const either = (older: string, newer: string): string => (target === "vkCmdBindVertexBuffers" ? older : newer);

on(["vkCmdBindVertexBuffers", "vkCmdBindVertexBuffers2"], ({ firstBinding, bindingCount, pBuffers, pOffsets }) => {
  const { maxVertexInputBindings } = limits;
  must(either("firstBinding-00624", "firstBinding-03355"), firstBinding < maxVertexInputBindings);
  if (firstBinding < maxVertexInputBindings)
    must(either("firstBinding-00625", "firstBinding-03356"), fits(firstBinding, bindingCount, maxVertexInputBindings));

  for (const [index, buffer] of pBuffers.entries()) {
    const offset = pOffsets[index];
    if (buffer === null) {
      must(
        either("pBuffers-04001", "pBuffers-04111"),
        features.nullDescriptor,
        `${buffer} needs the feature nullDescriptor`,
      );
      must(either("pBuffers-04002", "pBuffers-04112"), offset === 0n, `${offset} must be 0 for a null buffer`);
    } else {
      if (target === "vkCmdBindVertexBuffers") must("pOffsets-00626", offset < buffer.info.size);
      must(either("pBuffers-00627", "pBuffers-03359"), has(buffer.info.usage, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT));
    }
  }
});

on("vkCmdBindVertexBuffers2", ({ pBuffers, pOffsets, pSizes, pStrides }) => {
  for (const stride of pStrides) must("pStrides-03362", stride <= limits.maxVertexInputBindingStride);
  for (const [index, size] of pSizes.entries()) {
    const buffer = pBuffers[index];
    if (buffer === null) continue;
    const offset = pOffsets[index];
    // Later releases ask this only where there are sizes, and give VK_WHOLE_SIZE its usual meaning.
    must("pOffsets-03357", offset < buffer.info.size);
    if (offset < buffer.info.size && size !== VK_WHOLE_SIZE) must("pSizes-03358", fits(offset, size, buffer.info.size));
  }
});

on("vkCmdPushConstants", ({ layout, stageFlags, offset, size }) => {
  const { maxPushConstantsSize } = limits;
  must("offset-00368", isMultiple(offset, 4));
  must("size-00369", isMultiple(size, 4));
  if (!fits(offset, size, maxPushConstantsSize)) {
    must("offset-00370", offset < maxPushConstantsSize);
    if (offset < maxPushConstantsSize) must("size-00371", fits(offset, size, maxPushConstantsSize));
    return;
  }

  // A stage is in at most one range, so that range must hold all the bytes.
  let covered = 0;
  for (const range of layout.info.pPushConstantRanges) {
    if (offset >= range.offset + range.size || range.offset >= offset + size) continue;
    must(
      "offset-01796",
      has(stageFlags, range.stageFlags),
      `${stageFlags} must include ${range.stageFlags}, as ${offset} and ${size} overlap that range`,
    );
    if (offset >= range.offset && fits(offset, size, range.offset + range.size)) covered |= range.stageFlags;
  }
  must(
    "offset-01795",
    has(covered, stageFlags),
    `${layout} must have, for each of ${stageFlags}, a push constant range that holds ${size} bytes from ${offset}`,
  );
});
