// One stage of a pipeline, and its specialization.
import {
  bitCount,
  chained,
  features,
  fits,
  has,
  isMultiple,
  limits,
  must,
  on,
  oneOf,
  properties,
} from "@vkstrata/rules";
import {
  BUILT_IN,
  clipDistancesOf,
  cullDistancesOf,
  hasBuiltIn,
  hasEntryPoint,
  hasMode,
  inputLocationsOf,
  invocationsOf,
  isNewStage,
  MODE,
  noteStageChecked,
  outputLocationsOf,
  outputVerticesOf,
  sampleMaskWordsOf,
  sizeOfConstant,
  survivesSpecialization,
  workgroupBytesOf,
  workgroupSizeOf,
  writesResources,
} from "./stage-facts";

const isTessellation = (stage: number): boolean =>
  oneOf(stage, VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT, VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT);

on("VkPipelineShaderStageCreateInfo", (info) => {
  const { stage, module } = info;
  if (stage === VK_SHADER_STAGE_GEOMETRY_BIT)
    must("stage-00704", features.geometryShader, `${stage} needs the feature geometryShader`);
  if (isTessellation(stage))
    must("stage-00705", features.tessellationShader, `${stage} needs the feature tessellationShader`);
  must("stage-00706", stage !== VK_SHADER_STAGE_ALL_GRAPHICS && stage !== VK_SHADER_STAGE_ALL);
  if (!features.graphicsPipelineLibrary) must("module-06716", module !== null);
  else if (chained(info, "VkShaderModuleCreateInfo") === null) must("module-06718", module !== null);
  must("pName-00707", hasEntryPoint(), `${module} has no entry point of that name for ${stage}: `);
});

function checkDeclarations(stage: number): void {
  const [clips, culls] = [clipDistancesOf(stage), cullDistancesOf(stage)];
  must("maxClipDistances-00708", clips <= limits.maxClipDistances);
  must("maxCullDistances-00709", culls <= limits.maxCullDistances);
  if (clips > 0 && culls > 0)
    must("maxCombinedClipAndCullDistances-00710", clips + culls <= limits.maxCombinedClipAndCullDistances);
  must("maxSampleMaskWords-00711", sampleMaskWordsOf(stage) <= limits.maxSampleMaskWords);
  if (stage === VK_SHADER_STAGE_VERTEX_BIT)
    must("stage-00712", !hasBuiltIn(stage, BUILT_IN.CullDistance, false), `${stage} has CullDistance as an input`);
  if (stage === VK_SHADER_STAGE_FRAGMENT_BIT)
    must("stage-00718", !hasBuiltIn(stage, BUILT_IN.CullDistance, true), `${stage} has CullDistance as an output`);

  const [vertices, invocations] = [outputVerticesOf(stage), invocationsOf(stage)];
  if (isTessellation(stage) && hasMode(stage, MODE.OutputVertices))
    must("stage-00713", vertices > 0 && vertices <= limits.maxTessellationPatchSize);
  if (stage === VK_SHADER_STAGE_GEOMETRY_BIT && features.geometryShader) {
    must("stage-00714", vertices > 0 && vertices <= limits.maxGeometryOutputVertices);
    must("stage-00715", invocations > 0 && invocations <= limits.maxGeometryShaderInvocations);
  }

  if (stage === VK_SHADER_STAGE_COMPUTE_BIT || !writesResources(stage)) return;
  if (stage === VK_SHADER_STAGE_FRAGMENT_BIT) {
    const message = `${stage} writes to a resource, which needs the feature fragmentStoresAndAtomics`;
    must("VUID-RuntimeSpirv-NonWritable-06340", features.fragmentStoresAndAtomics, message);
  } else {
    const message = `${stage} writes to a resource, which needs the feature vertexPipelineStoresAndAtomics`;
    must("VUID-RuntimeSpirv-NonWritable-06341", features.vertexPipelineStoresAndAtomics, message);
  }
}

function checkLocations(stage: number): void {
  const id = "VUID-RuntimeSpirv-Location-06272";
  if (stage === VK_SHADER_STAGE_VERTEX_BIT) {
    must(id, inputLocationsOf(stage) <= BigInt(limits.maxVertexInputAttributes));
    must(id, outputLocationsOf(stage) * 4n <= BigInt(limits.maxVertexOutputComponents));
  } else if (stage === VK_SHADER_STAGE_FRAGMENT_BIT) {
    must(id, inputLocationsOf(stage) * 4n <= BigInt(limits.maxFragmentInputComponents));
    must(id, outputLocationsOf(stage) <= BigInt(limits.maxFragmentOutputAttachments));
  }
}

const invocationsIn = (stage: number): number =>
  workgroupSizeOf(stage, 0) * workgroupSizeOf(stage, 1) * workgroupSizeOf(stage, 2);

function checkWorkgroup(stage: number): void {
  must("VUID-RuntimeSpirv-x-06429", workgroupSizeOf(stage, 0) <= limits.maxComputeWorkGroupSize[0]);
  must("VUID-RuntimeSpirv-y-06430", workgroupSizeOf(stage, 1) <= limits.maxComputeWorkGroupSize[1]);
  must("VUID-RuntimeSpirv-z-06431", workgroupSizeOf(stage, 2) <= limits.maxComputeWorkGroupSize[2]);
  must("VUID-RuntimeSpirv-x-06432", invocationsIn(stage) <= limits.maxComputeWorkGroupInvocations);
  must("VUID-RuntimeSpirv-Workgroup-06530", workgroupBytesOf(stage) <= BigInt(limits.maxComputeSharedMemorySize));
  if (hasMode(stage, MODE.LocalSizeId)) {
    const message = `${stage} uses LocalSizeId, which needs the feature maintenance4`;
    must("VUID-RuntimeSpirv-LocalSizeId-06434", features.maintenance4, message);
  }
}

on("VkPipelineShaderStageCreateInfo", ({ stage }) => {
  if (!isNewStage()) return;
  checkDeclarations(stage);
  checkLocations(stage);
  if (stage === VK_SHADER_STAGE_COMPUTE_BIT) checkWorkgroup(stage);
  noteStageChecked();
});

on("VkPipelineShaderStageCreateInfo", (info) => {
  const { flags, stage } = info;
  const varies = has(flags, VK_PIPELINE_SHADER_STAGE_CREATE_ALLOW_VARYING_SUBGROUP_SIZE_BIT);
  const isFull = has(flags, VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT);
  if (varies) must("flags-02784", features.subgroupSizeControl, `${flags} needs the feature subgroupSizeControl`);
  if (isFull) must("flags-02785", features.computeFullSubgroups, `${flags} needs the feature computeFullSubgroups`);
  if (isFull && varies) must("flags-02758", isMultiple(workgroupSizeOf(stage, 0), properties.maxSubgroupSize));

  const required = chained(info, "VkPipelineShaderStageRequiredSubgroupSizeCreateInfo");
  if (required === null) {
    if (isFull && !varies) must("flags-02759", isMultiple(workgroupSizeOf(stage, 0), properties.subgroupSize));
    return;
  }
  const size = required.requiredSubgroupSize;
  must("pNext-02754", !varies, `${flags} must not let the subgroup size vary, as ${size} is required`);
  must("pNext-02755", features.subgroupSizeControl && has(properties.requiredSubgroupSizeStages, stage));
  if (size === 0) return;
  if (stage === VK_SHADER_STAGE_COMPUTE_BIT)
    must("pNext-02756", invocationsIn(stage) <= size * properties.maxComputeWorkgroupSubgroups);
  if (isFull) must("pNext-02757", isMultiple(workgroupSizeOf(stage, 0), size));
});

on("VkPipelineShaderStageRequiredSubgroupSizeCreateInfo", ({ requiredSubgroupSize: size }) => {
  must("requiredSubgroupSize-02760", bitCount(size) === 1, `${size} must be a power of two`);
  must("requiredSubgroupSize-02761", size >= properties.minSubgroupSize);
  must("requiredSubgroupSize-02762", size <= properties.maxSubgroupSize);
});

on("VkSpecializationInfo", ({ pMapEntries, dataSize }) => {
  for (const [index, { constantID, offset, size }] of pMapEntries.entries()) {
    must("offset-00773", BigInt(offset) < dataSize);
    if (BigInt(offset) < dataSize) must("pMapEntries-00774", fits(offset, size, dataSize));
    for (let earlier = 0; earlier < index; earlier++)
      must("constantID-04911", constantID !== pMapEntries[earlier].constantID);
  }
});

on("VkPipelineShaderStageCreateInfo", ({ stage, pSpecializationInfo }) => {
  must("pSpecializationInfo-06719", survivesSpecialization(), `the code of ${stage} is invalid once specialized: `);
  if (pSpecializationInfo === null) return;
  for (const { constantID, size } of pSpecializationInfo.pMapEntries) {
    const needed = sizeOfConstant(constantID);
    if (needed !== 0) must("VUID-VkSpecializationMapEntry-constantID-00776", size === BigInt(needed));
  }
});
