import { openGpu, VK, type Gpu, type GpuOptions } from "@vkstrata/testkit";

export const open = (options: GpuOptions = {}) => openGpu({ layers: ["validation"], ...options });

export const hex = (handle: bigint) => `0x${handle.toString(16)}`;

export const BUFFER = { size: 16, usage: VK.BUFFER_USAGE_TRANSFER_DST_BIT };
export const UNIFORM = VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER;

/** The one message since the last check. */
export function onlyMessage(source: Pick<Gpu, "takeMessages">) {
  const messages = source.takeMessages();
  expect(messages).toHaveLength(1);
  return messages[0];
}

/** A second device of the same instance. */
export const anotherDevice = ({ app, instance }: Gpu) => openGpu({ app, instance });

/** A pool whose sets can be freed, and a way to allocate from it. */
export function setPool({ vk }: Gpu, maxSets = 4) {
  const layout = vk.vkCreateDescriptorSetLayout({
    pCreateInfo: { pBindings: [{ descriptorType: UNIFORM, descriptorCount: 1, stageFlags: VK.SHADER_STAGE_ALL }] },
  });
  const descriptorPool = vk.vkCreateDescriptorPool({
    pCreateInfo: {
      flags: VK.DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT,
      maxSets,
      pPoolSizes: [{ type: UNIFORM, descriptorCount: maxSets }],
    },
  });
  const allocate = (count = 1) =>
    vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts: new Array(count).fill(layout) } });
  const pipelineLayout = vk.vkCreatePipelineLayout({ pCreateInfo: { pSetLayouts: [layout] } });
  const bind = (set: bigint) => vk.vkCmdBindDescriptorSets({ layout: pipelineLayout, pDescriptorSets: [set] });
  return { descriptorPool, allocate, bind };
}
