import { describeEntity, entityNames, findEntity, loadModel } from "@vkstrata/model";

const vk = loadModel();
const text = (name: string) => describeEntity(findEntity(vk, name)!);

test.each([
  ["vkCmdFillBuffer", /VkCommandBuffer commandBuffer, +\/\/ externally synchronized[^]*render pass +outside/],
  ["vkCmdDrawIndirectCountKHR", /alias of +vkCmdDrawIndirectCount\n/],
  ["VkBufferCreateInfo", /pQueueFamilyIndices; +\/\/ length queueFamilyIndexCount/],
  ["VK_KHR_swapchain", /device extension[^]*depends on +VK_KHR_surface/],
  ["VkAccessFlagBits2", /VK_ACCESS_2_SHADER_STORAGE_READ_BIT = 0x200000000/],
  ["VK_WHOLE_SIZE", /18446744073709551615/],
  ["VK_FORMAT_BC1_RGB_UNORM_BLOCK", /block extent +4 x 4 x 1/],
])("%s", (name, expected) => {
  expect(text(name)).toMatch(expected);
});

test("no entity shows a value that is missing or not text", () => {
  expect(entityNames(vk).filter((name) => /\[object|^[\w ]+ {2}(undefined|null|false)$/m.test(text(name)))).toEqual([]);
});
