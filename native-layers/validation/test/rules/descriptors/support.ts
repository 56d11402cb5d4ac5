import { VK } from "@vkstrata/testkit";

export const SAMPLER = VK.DESCRIPTOR_TYPE_SAMPLER;
export const COMBINED = VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
export const SAMPLED = VK.DESCRIPTOR_TYPE_SAMPLED_IMAGE;
export const STORED = VK.DESCRIPTOR_TYPE_STORAGE_IMAGE;
export const UNIFORM_TEXELS = VK.DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER;
export const STORAGE_TEXELS = VK.DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER;
export const UNIFORM = VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER;
export const STORAGE = VK.DESCRIPTOR_TYPE_STORAGE_BUFFER;
export const UNIFORM_DYNAMIC = VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
export const STORAGE_DYNAMIC = VK.DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
export const INPUT = VK.DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
export const INLINE = VK.DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK;

export const AFTER_BIND = VK.DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT;
export const WHILE_PENDING = VK.DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT;
export const PARTIAL = VK.DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT;
export const VARIABLE = VK.DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT;
export const AFTER_BIND_LAYOUT = VK.DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT;
export const PUSHED = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;

export const INLINES = { features: ["inlineUniformBlock"] };
export const PUSHES = { extensions: ["VK_KHR_push_descriptor"] };
export const NULLS = { extensions: ["VK_EXT_robustness2"], features: ["nullDescriptor"] };
export const LIBRARIES = { extensions: ["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"] };
/** Lavapipe has no descriptor indexing. */
export const INDEXING = {
  driver: "test",
  features: [
    "descriptorBindingUniformBufferUpdateAfterBind",
    "descriptorBindingStorageBufferUpdateAfterBind",
    "descriptorBindingUpdateUnusedWhilePending",
    "descriptorBindingPartiallyBound",
    "descriptorBindingVariableDescriptorCount",
  ],
};
export const CONVERSIONS = { driver: "test", features: ["samplerYcbcrConversion"] };

export const onDevice = (device, options = {}) => ({ ...options, driver: { test: { devices: [device] } } });
export const differs = (khronosDiffers, options = {}) => ({ ...options, khronosDiffers });
export const UNCHECKED = "it does not check this";

/** A binding is a type, or members over a count of 1, with `flags` for its binding flags. */
export function setLayout(gpu, bindings, info = {}) {
  const full = bindings.map((each) => (typeof each === "number" ? { descriptorType: each } : each));
  const pBindings = full.map((each, binding) => {
    const stageFlags = each.descriptorType === INPUT ? VK.SHADER_STAGE_FRAGMENT_BIT : VK.SHADER_STAGE_ALL;
    const members = { binding, descriptorCount: 1, stageFlags, ...each };
    delete members.flags;
    return members;
  });
  const pBindingFlags = full.map(({ flags = 0 }) => flags);
  const pNext = pBindingFlags.some(Boolean)
    ? [{ $type: "VkDescriptorSetLayoutBindingFlagsCreateInfo", pBindingFlags }]
    : [];
  const flags = pBindingFlags.some((each) => each & AFTER_BIND) ? AFTER_BIND_LAYOUT : 0;
  return gpu.strict.vkCreateDescriptorSetLayout({ pCreateInfo: { pNext, flags, pBindings, ...info } });
}

/** With room for a few sets of any core type. */
export function pool(gpu, flags = 0) {
  const pPoolSizes = [...Array(INPUT + 1).keys()].map((type) => ({ type, descriptorCount: 512 }));
  return gpu.strict.vkCreateDescriptorPool({ pCreateInfo: { flags, maxSets: 8, pPoolSizes } });
}

export function allocate(gpu, layout, descriptorPool = pool(gpu), variableCount = undefined) {
  const counts = { $type: "VkDescriptorSetVariableDescriptorCountAllocateInfo", pDescriptorCounts: [variableCount] };
  const pNext = variableCount === undefined ? [] : [counts];
  return gpu.strict.vkAllocateDescriptorSets({ pAllocateInfo: { pNext, descriptorPool, pSetLayouts: [layout] } })[0];
}

export const afterBindPool = (gpu) => pool(gpu, VK.DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT);

export function inlineSet(gpu) {
  const pNext = [{ $type: "VkDescriptorPoolInlineUniformBlockCreateInfo", maxInlineUniformBlockBindings: 1 }];
  const pCreateInfo = { pNext, maxSets: 1, pPoolSizes: [{ type: INLINE, descriptorCount: 16 }] };
  const layout = setLayout(gpu, [{ descriptorType: INLINE, descriptorCount: 16 }]);
  return allocate(gpu, layout, gpu.strict.vkCreateDescriptorPool({ pCreateInfo }));
}

export const sampler = (gpu, pCreateInfo = {}) => gpu.strict.vkCreateSampler({ pCreateInfo });
export const ranges = (buffer, count = 1) => Array(count).fill({ buffer, range: VK.WHOLE_SIZE });
export const update = (gpu, ...pDescriptorWrites) => gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites });

export function texelView(gpu, usage, format = VK.FORMAT_R8G8B8A8_UNORM) {
  return gpu.strict.vkCreateBufferView({
    pCreateInfo: { buffer: gpu.buffer({ usage }), format, range: VK.WHOLE_SIZE },
  });
}

export const PLANAR = VK.FORMAT_G8_B8R8_2PLANE_420_UNORM;

/** A view and a sampler with one Y'CbCr conversion. */
export function converting(gpu, options = {}) {
  const conversion = gpu.strict.vkCreateSamplerYcbcrConversion({ pCreateInfo: { format: PLANAR } });
  const pNext = [{ $type: "VkSamplerYcbcrConversionInfo", conversion }];
  const image = gpu.image({ format: PLANAR, usage: VK.IMAGE_USAGE_SAMPLED_BIT, ...options });
  const clamp = VK.SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
  return {
    imageView: gpu.view(image, { pNext, subresourceRange: { aspectMask: VK.IMAGE_ASPECT_COLOR_BIT } }),
    sampler: sampler(gpu, { pNext, addressModeU: clamp, addressModeV: clamp, addressModeW: clamp }),
  };
}

/** Submits the command buffer behind a wait. Call the result to let it finish. */
export function submitAndHold(gpu) {
  const semaphore = gpu.timelineSemaphore();
  gpu.vk.vkEndCommandBuffer();
  const batch = {
    pNext: [{ $type: "VkTimelineSemaphoreSubmitInfo", pWaitSemaphoreValues: [1] }],
    pWaitSemaphores: [semaphore],
    pWaitDstStageMask: [VK.PIPELINE_STAGE_ALL_COMMANDS_BIT],
    pCommandBuffers: [gpu.commandBuffer],
  };
  gpu.vk.vkQueueSubmit({ pSubmits: [batch] });
  return () => {
    gpu.vk.vkSignalSemaphore({ pSignalInfo: { semaphore, value: 1 } });
    gpu.vk.vkQueueWaitIdle();
  };
}

export const GENERAL = VK.IMAGE_LAYOUT_GENERAL;
export const viewOf = (gpu, image = {}, view = {}) => gpu.view(gpu.image({ layout: GENERAL, ...image }), view);
/** GLSL that samples `s`. */
export const AT_2D = "textureLod(s, vec2(0), 0)";
