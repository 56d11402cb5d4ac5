import { resolveAlias, type Member, type VulkanObject } from "@vkstrata/model";
import type { ConfigValue } from "../config";
import { arrayLength, enumerantsOf } from "../resolve/values";

const ONE_TO_EIGHT_SAMPLES = 0xf;

/** The first pattern that matches a member's whole name wins. A number stands for each element of an array. */
const NUMBERS: readonly [RegExp, number | number[]][] = (
  [
    ["vendorID", 0x1ffff],
    ["driverVersion", 1],
    ["maxImageDimension3D|maxImageArrayLayers|maxFramebufferLayers", 2048],
    ["maxImageDimension.*|maxFramebuffer(Width|Height)|maxViewportDimensions", 16384],
    ["viewportBoundsRange", [-32768, 32767]],
    ["maxTexelBufferElements|maxStorageBufferRange|maxDrawIndirectCount|maxMultiviewInstanceIndex", 2 ** 30],
    ["maxDrawIndexedIndexValue", 2 ** 32 - 1],
    ["maxUniformBufferRange|maxComputeSharedMemorySize", 65536],
    ["maxPushConstantsSize|maxInlineUniformBlockSize|maxGeometryOutputVertices", 256],
    ["max(Memory|Sampler)AllocationCount|max.*TotalOutputComponents", 4096],
    ["maxBoundDescriptorSets|maxColorAttachments|maxFragmentOutputAttachments|max.*Distances", 8],
    ["maxMultiviewViewCount|maxVertexOutputStreams|maxTransformFeedback(Streams|Buffers)", 8],
    [".*BuffersDynamic|maxViewports|maxSamplerLodBias|maxSamplerAnisotropy", 16],
    ["maxVertexInput(Attributes|Bindings)|maxTessellationPatchSize|maxGeometryShaderInvocations", 32],
    ["maxPushDescriptors|.*[sS]ubgroupSize|shaderGroupHandle.*Size|maxRay.*Depth", 32],
    ["max(PerStage|DescriptorSet|PerSet|UpdateAfterBind).*", 2 ** 20],
    ["maxVertexInputAttributeOffset", 2047],
    ["maxVertexInputBindingStride", 2048],
    ["maxTessellationGenerationLevel", 64],
    ["max.*Components", 128],
    ["maxFragmentDualSrcAttachments|maxSampleMaskWords|timestampPeriod|(pointSize|lineWidth)Granularity", 1],
    ["maxComputeWorkGroupCount", 65535],
    ["maxComputeWorkGroupSize", [1024, 1024, 64]],
    ["minTexel(Gather)?Offset", -32],
    ["maxTexel(Gather)?Offset", 31],
    ["minInterpolationOffset", -0.5],
    ["maxInterpolationOffset", 0.5],
    ["(pointSize|lineWidth)Range", [1, 64]],
    ["sampleLocationCoordinateRange", [0, 0.9375]],
    ["discreteQueuePriorities", 2],
    ["minImportedHostPointerAlignment", 4096],
    ["minMemoryMapAlignment|nonCoherentAtomSize|bufferImageGranularity", 64],
    [".*(Alignment|AlignmentBytes|DescriptorSize|DataSize)", 16],
    [".*(Precision|SubPixel|Offset)Bits", 8],
  ] as const
).map(([pattern, value]) => [new RegExp(`^(?:${pattern})$`), typeof value === "number" ? value : [...value]]);

const OTHERS = new Map<string, ConfigValue>([
  ["deviceType", "VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU"],
  ["driverName", "vkstrata"],
  ["driverInfo", "test driver"],
  ["deviceLUIDValid", false],
]);

/** Generous values of a desktop GPU, by the member's name where that matters and else by its type. */
export function defaultProperty(member: Member, vk: VulkanObject): ConfigValue | undefined {
  if (OTHERS.has(member.name)) return OTHERS.get(member.name);
  if (member.pointer) return undefined;
  const type = resolveAlias(vk, member.type);
  const value = /^(u?int(32|64)_t|float|size_t|VkDeviceSize)$/.test(type)
    ? defaultNumber(member)
    : defaultOfType(vk, type, member.name);
  const length = arrayLength(vk, member);
  return length !== undefined && typeof value === "number" ? Array<number>(length).fill(value) : value;
}

function defaultNumber({ name, type }: Member): ConfigValue | undefined {
  const known = NUMBERS.find(([pattern]) => pattern.test(name));
  if (known) return known[1];
  if (!name.startsWith("max") && !name.endsWith("SpaceSize")) return name.startsWith("min") ? 1 : undefined;
  return type === "VkDeviceSize" || type === "uint64_t" ? 2 ** 40 : 1024;
}

function defaultOfType(vk: VulkanObject, type: string, name: string): ConfigValue | undefined {
  if (type === "VkBool32") return true;
  if (type === "VkExtent2D") return name.startsWith("max") ? { width: 16, height: 16 } : { width: 1, height: 1 };
  if (type === "VkSampleCountFlags") return ONE_TO_EIGHT_SAMPLES;
  const values = enumerantsOf(vk, type).map(({ value }) => BigInt(value));
  if (!vk.flags[type]) return values[0];
  return values.filter((value) => (value & (value - 1n)) === 0n).reduce((mask, bit) => mask | bit, 0n);
}
