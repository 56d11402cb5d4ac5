// The pipeline's side of draws and dispatches. All of a draw's rules are one block, so that one test can skip them.
import { enabled, features, fits, has, hasAny, hasOnly, infoOf, must, on, properties, target } from "@vkstrata/rules";
import { DISPATCHES, INDIRECT_DRAWS, MULTI_DRAWS } from "./commands";
import {
  attributesAreAligned,
  boundPipeline,
  boundPipelineFlags,
  boundWritingStages,
  CHANGED,
  changesBeforeDraw,
  drawRasterizes,
  dynamicAttributesFeedShader,
  indicesInBuffer,
  instancesInBuffers,
  knowsBothTargets,
  knowsDrawState,
  lacksIndexBuffer,
  lacksPipeline,
  noteDrawChecked,
  passViewMask,
  samplesOfBareSubpass,
  staticSamplesOf,
  vertexBuffersAreBound,
  vertexBuffersAreNotNull,
  verticesInBuffers,
} from "./draw-facts";
import { checkStates } from "./states";
import { checkPass, checkWrites } from "./targets";

const GRAPHICS = VK_PIPELINE_BIND_POINT_GRAPHICS;
const COMPUTE = VK_PIPELINE_BIND_POINT_COMPUTE;
const IS_DIRECT = target === "vkCmdDraw" || target === "vkCmdDrawIndexed";
const MAY_BE_ROBUST = features.robustBufferAccess || enabled("VK_EXT_pipeline_robustness");

function checkVertices(pipeline: VkPipeline): void {
  must("None-04007", vertexBuffersAreBound(), `${pipeline} reads a vertex buffer that is not bound: `);
  if (!features.nullDescriptor)
    must(
      "None-04008",
      vertexBuffersAreNotNull(),
      `${pipeline} reads a null vertex buffer without the feature nullDescriptor: `,
    );
  must("None-02721", attributesAreAligned(), `${pipeline} reads a misaligned attribute: `);
  must(
    "STRATA-pipelines-vertex-input",
    dynamicAttributesFeedShader(),
    `vkCmdSetVertexInputEXT does not fit the vertex shader of ${pipeline}: `,
  );
}

function checkProtected(commandBuffer: VkCommandBuffer, pipeline: VkPipeline): void {
  if (!features.protectedMemory || hasOnly(boundWritingStages(), VK_SHADER_STAGE_FRAGMENT_BIT)) return;
  must(
    "commandBuffer-02713",
    properties.protectedNoFault ||
      !has(commandBuffer.info.commandPool.info.flags, VK_COMMAND_POOL_CREATE_PROTECTED_BIT),
    `in a protected command buffer, ${boundWritingStages()} of ${pipeline} may have only the fragment stage`,
  );
}

function checkChanges(commandBuffer: VkCommandBuffer, changes: number): void {
  must("None-02700", !lacksPipeline(GRAPHICS), "no graphics pipeline is bound");
  const pipeline = boundPipeline(GRAPHICS);
  if (pipeline === null) return;
  if (has(changes, CHANGED.targets) && knowsBothTargets()) checkPass(pipeline);
  if (!knowsDrawState()) return;
  if (has(changes, CHANGED.states)) {
    checkStates(pipeline);
    if (drawRasterizes() && knowsBothTargets()) checkWrites(pipeline);
  }
  if (has(changes, CHANGED.vertices)) checkVertices(pipeline);
  if (IS_DIRECT && has(changes, CHANGED.targets)) checkProtected(commandBuffer, pipeline);
}

function checkInstances(firstInstance: number, instanceCount: number): void {
  if (!MAY_BE_ROBUST) must("None-02721", fits(firstInstance, instanceCount, instancesInBuffers()));
  if (passViewMask() !== 0)
    must("maxMultiviewInstanceIndex-02688", firstInstance + instanceCount - 1 <= properties.maxMultiviewInstanceIndex);
}

/** An empty draw fetches nothing. */
const endOf = (first: number, count: number, otherCount: number): bigint =>
  BigInt(count > 0 && otherCount > 0 ? first + count : 0);

on("vkCmdDraw", ({ commandBuffer, firstVertex, vertexCount, firstInstance, instanceCount }) => {
  const changes = changesBeforeDraw(
    endOf(firstVertex, vertexCount, instanceCount),
    endOf(firstInstance, instanceCount, vertexCount),
  );
  if (changes === 0) return;
  checkChanges(commandBuffer, changes);
  if (has(changes, CHANGED.counts)) {
    if (!MAY_BE_ROBUST) must("None-02721", fits(firstVertex, vertexCount, verticesInBuffers()));
    checkInstances(firstInstance, instanceCount);
  }
  noteDrawChecked();
});

const checkIndexBuffer = (): void => must("None-07312", !lacksIndexBuffer(), "no index buffer is bound");

on("vkCmdDrawIndexed", ({ commandBuffer, firstIndex, indexCount, firstInstance, instanceCount }) => {
  checkIndexBuffer();
  if (
    indexCount > 0 &&
    !fits(firstIndex, indexCount, indicesInBuffer()) &&
    !features.robustBufferAccess2 &&
    !enabled("VK_EXT_pipeline_robustness")
  )
    must("robustBufferAccess2-07825", fits(firstIndex, indexCount, indicesInBuffer()));
  const changes = changesBeforeDraw(0n, endOf(firstInstance, instanceCount, indexCount));
  if (changes === 0) return;
  checkChanges(commandBuffer, changes);
  if (has(changes, CHANGED.counts)) checkInstances(firstInstance, instanceCount);
  noteDrawChecked();
});

const INDEXED = ["vkCmdDrawIndexedIndirect", "vkCmdDrawIndexedIndirectCount", "vkCmdDrawMultiIndexedEXT"] as const;

on([...INDIRECT_DRAWS, ...MULTI_DRAWS], ({ commandBuffer }) => {
  if (INDEXED.some((name) => name === target)) checkIndexBuffer();
  const changes = changesBeforeDraw(0n, 0n);
  if (changes === 0) return;
  checkChanges(commandBuffer, changes);
  noteDrawChecked();
});

on(DISPATCHES, () => {
  must("None-02700", !lacksPipeline(COMPUTE), "no compute pipeline is bound");
});

on("vkCmdDispatchBase", ({ baseGroupX, baseGroupY, baseGroupZ }) => {
  const pipeline = boundPipeline(COMPUTE);
  if (pipeline === null || (baseGroupX | baseGroupY | baseGroupZ) === 0) return;
  must(
    "baseGroupX-00427",
    has(boundPipelineFlags(COMPUTE), VK_PIPELINE_CREATE_DISPATCH_BASE_BIT),
    `a base other than 0 needs ${pipeline} to have been made with VK_PIPELINE_CREATE_DISPATCH_BASE_BIT`,
  );
});

on("vkCmdBindPipeline", ({ pipelineBindPoint, pipeline }) => {
  if (pipelineBindPoint !== GRAPHICS) return;
  const info = infoOf(pipeline, "VkGraphicsPipelineCreateInfo");
  if (info !== null)
    must(
      "pipelineBindPoint-06653",
      !hasAny(info.flags, VK_PIPELINE_CREATE_LIBRARY_BIT_KHR),
      `${pipeline} is a library`,
    );
  const earlier = samplesOfBareSubpass();
  if (earlier === 0 || features.variableMultisampleRate || staticSamplesOf(pipeline) === 0) return;
  must("pipeline-00781", staticSamplesOf(pipeline) === earlier);
});
