// What the store copied from create infos decides whether other calls' fields are read.
import { VK } from "@vkstrata/testkit";
import { onlyMessage, open } from "./support";

const GARBAGE = 0xdead0n;
const descriptorType = VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;

function withSamplers(options = {}) {
  const gpu = open({ driver: { test: { preset: "everything" } }, ...options });
  const imageInfo = { sampler: GARBAGE, imageView: gpu.view(gpu.image()), imageLayout: VK.IMAGE_LAYOUT_GENERAL };
  const pBindings = [
    { binding: 0, descriptorType, descriptorCount: 1, pImmutableSamplers: [gpu.vk.vkCreateSampler()] },
    { binding: 1, descriptorType, descriptorCount: 1 },
  ];
  const write = (dstBinding: number, dstSet = 0n) => [{ dstSet, dstBinding, descriptorType, pImageInfo: [imageInfo] }];
  return { gpu, pBindings, write };
}

test("a sampler is checked unless its binding has immutable ones", () => {
  const { gpu, pBindings, write } = withSamplers();
  const { set } = gpu.descriptorSet(pBindings);
  gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: write(0, set) });
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkUpdateDescriptorSets({ pDescriptorWrites: write(1, set) });
  expect(onlyMessage(gpu).text).toContain("pImageInfo[0].sampler");
});

test("a destroyed layout is not mistaken for the one that takes its place", () => {
  const { gpu, pBindings, write } = withSamplers({ extensions: ["VK_KHR_push_descriptor"] });
  const { vk } = gpu;
  gpu.app.driver.reuseHandles("VkDescriptorSetLayout");
  const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
  const descriptorSetLayout = vk.vkCreateDescriptorSetLayout({ pCreateInfo: { flags, pBindings } });
  const layout = gpu.pipelineLayout({ pSetLayouts: [descriptorSetLayout] });
  vk.vkCmdPushDescriptorSetKHR({ layout, pDescriptorWrites: write(1) });
  expect(onlyMessage(gpu).text).toContain("pImageInfo[0].sampler");

  vk.vkDestroyDescriptorSetLayout({ descriptorSetLayout });
  vk.vkCreateDescriptorSetLayout({ pCreateInfo: { flags, pBindings: [{ ...pBindings[1], binding: 0 }] } });
  vk.vkCmdPushDescriptorSetKHR({ layout, pDescriptorWrites: write(0) });
  expect(gpu).toHaveReportedNothing();
});

test("a pipeline's state is read only for the attachments that its subpass uses", () => {
  const gpu = open({ driver: "test" });
  const info = gpu.graphicsPipelineInfo({ renderPass: gpu.renderPass() });
  gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [{ ...info, pDepthStencilState: GARBAGE }] });
  expect(gpu).toHaveReportedNothing();
  gpu.vk.vkCreateGraphicsPipelines({ pCreateInfos: [{ ...info, pColorBlendState: { sType: 0 } }] });
  expect(gpu).toHaveReported("VUID-VkPipelineColorBlendStateCreateInfo-sType-sType");
});
