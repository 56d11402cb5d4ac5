// Protected resources and protected command buffers.
import { VK } from "@vkstrata/testkit";
import { able, DIRECT_DRAWS, idsOf, runWith } from "./actions";
import { differs, onDevice, STORAGE, UNCHECKED } from "./support";

const PROTECTION = able(
  onDevice(
    { properties: { protectedNoFault: false } },
    { features: ["protectedMemory", "vertexPipelineStoresAndAtomics"] },
  ),
);
const WRITES_BUFFER = { declared: "layout(binding = 0) buffer B { float f; };", statement: "f = 1" };
const DIRECT = [...DIRECT_DRAWS, "Dispatch", "DispatchBase"];
const protectedBuffer = (gpu) =>
  gpu.buffer({
    flags: VK.BUFFER_CREATE_PROTECTED_BIT,
    memory: VK.MEMORY_PROPERTY_PROTECTED_BIT,
    usage: VK.BUFFER_USAGE_STORAGE_BUFFER_BIT,
  });
const protectedWork =
  (buffer, vertex = undefined) =>
  (gpu) => {
    const commandPool = gpu.vk.vkCreateCommandPool({ pCreateInfo: { flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT } });
    const [pipeline, image] = [gpu.graphicsPipeline.bind(gpu), gpu.image.bind(gpu)];
    gpu.graphicsPipeline = (options) => pipeline({ ...options, vertex });
    gpu.image = (options) =>
      image({ ...options, flags: VK.IMAGE_CREATE_PROTECTED_BIT, memory: VK.MEMORY_PROPERTY_PROTECTED_BIT });
    const options = { commandBuffer: gpu.newCommandBuffer({ commandPool }), only: DIRECT };
    runWith(gpu, WRITES_BUFFER, [{ descriptorType: STORAGE, buffer: buffer(gpu) }], options);
  };

export function declareProtectionCases({ breaks, allows }) {
  allows("protected work that writes a protected buffer", PROTECTION, protectedWork(protectedBuffer));
  breaks(idsOf("commandBuffer-02707"), PROTECTION, (gpu) =>
    runWith(gpu, WRITES_BUFFER, [{ descriptorType: STORAGE, buffer: protectedBuffer(gpu) }]),
  );
  breaks(
    idsOf("commandBuffer-02712", DIRECT),
    PROTECTION,
    protectedWork((gpu) => gpu.buffer()),
  );
  breaks(
    idsOf("commandBuffer-02713", DIRECT_DRAWS),
    differs(UNCHECKED, PROTECTION),
    protectedWork(protectedBuffer, `${WRITES_BUFFER.declared} void main() { f = 1; gl_Position = vec4(0); }`),
  );
}
