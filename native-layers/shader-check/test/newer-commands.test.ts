import { VK } from "@vkstrata/testkit";
import {
  COMPUTE,
  dispatch,
  firstFact,
  KNOWS_1_4,
  LAYER,
  layerThatLists,
  notes,
  open,
  UNIFORM,
  validateDumps,
  WRITER,
} from "./support";

const stageFlags = VK.SHADER_STAGE_COMPUTE_BIT;

/** Lavapipe has none of these commands, so the tests read what reaches the test driver. */
(KNOWS_1_4 ? describe : describe.skip)("with a registry that has Vulkan 1.4,", () => {
  const READER = `layout(set = 1, binding = 0) uniform Data { int data; }; shared int sink; void main() { sink = data; }`;
  const RANGE = 48;
  const binding = { descriptorType: UNIFORM, descriptorCount: 1, stageFlags };
  const pushedSet = (gpu) => ({
    setLayout: gpu.vk.vkCreateDescriptorSetLayout({
      pCreateInfo: { flags: VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT, pBindings: [binding] },
    }),
  });
  const pushedAgain = (buffer) => ({
    command: expect.stringMatching(/^vkCmdPushDescriptorSet(KHR)?$/),
    params: { set: 1, pDescriptorWrites: [{ pBufferInfo: [{ buffer, range: BigInt(RANGE) }] }] },
  });

  // Each gives set 1 a buffer, and returns the call with which the layer must do the same.
  const WAYS = {
    vkCmdBindDescriptorSets2: {
      make: (gpu, buffer) => gpu.descriptorSet([{ ...binding, buffer, range: RANGE }]),
      give(gpu, layout, { set }) {
        gpu.vk.vkCmdBindDescriptorSets2({
          pBindDescriptorSetsInfo: { stageFlags, ...layout, firstSet: 1, pDescriptorSets: [set] },
        });
        return { command: "vkCmdBindDescriptorSets", params: { firstSet: 1, pDescriptorSets: [set] } };
      },
    },
    vkCmdPushDescriptorSet2: {
      make: pushedSet,
      give(gpu, layout, { buffer }) {
        const pDescriptorWrites = [{ descriptorType: UNIFORM, pBufferInfo: [{ buffer, range: RANGE }] }];
        gpu.vk.vkCmdPushDescriptorSet2({
          pPushDescriptorSetInfo: { stageFlags, ...layout, set: 1, pDescriptorWrites },
        });
        return pushedAgain(buffer);
      },
    },
    vkCmdPushDescriptorSetWithTemplate2: {
      make: pushedSet,
      give(gpu, layout, { buffer, pipelineLayout }) {
        const descriptorUpdateTemplate = gpu.vk.vkCreateDescriptorUpdateTemplate({
          pCreateInfo: {
            pDescriptorUpdateEntries: [{ descriptorCount: 1, descriptorType: UNIFORM }],
            templateType: VK.DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS,
            pipelineBindPoint: COMPUTE,
            pipelineLayout,
            set: 1,
          },
        });
        const pData = new BigUint64Array([buffer, 0n, BigInt(RANGE)]);
        gpu.vk.vkCmdPushDescriptorSetWithTemplate2({
          pPushDescriptorSetWithTemplateInfo: { descriptorUpdateTemplate, ...layout, set: 1, pData },
        });
        return pushedAgain(buffer);
      },
    },
  };

  describe.each(Object.entries(WAYS))("%s is followed", (_, { make, give }) => {
    test.each(["handle", "create info"])("with a layout given by its %s", (form) => {
      const driver = { test: { record: true } };
      const gpu = open({
        driver,
        layers: [LAYER],
        loader: "chromium",
        apiVersion: "1.4",
        features: ["pushDescriptor"],
      });
      const buffer = gpu.buffer();
      const first = gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER, buffer }]);
      const second = make(gpu, buffer);
      const info = { pSetLayouts: [first.setLayout, second.setLayout], pPushConstantRanges: [{ stageFlags, size: 4 }] };
      const layout = gpu.pipelineLayout(info);
      const short = gpu.computePipeline({ shader: WRITER, layout: first.pipelineLayout });
      const long = gpu.computePipeline({ shader: READER, layout });

      const given = form === "handle" ? { layout } : { pNext: [{ $type: "VkPipelineLayoutCreateInfo", ...info }] };
      const again = give(gpu, given, { ...second, buffer, pipelineLayout: layout });
      gpu.vk.vkCmdPushConstants2({ pPushConstantsInfo: { layout, stageFlags, pValues: new Int32Array([7]) } });
      for (const pipeline of [short, long]) dispatch(gpu, pipeline);

      const own = { command: "vkCmdBindDescriptorSets", params: { pDynamicOffsets: [expect.any(Number)] } };
      const calls = gpu.app.driver.calls("vkCmdBindDescriptorSets", "vkCmdPushDescriptorSet", "vkCmdPushConstants");
      expect(calls).toMatchObject([own, again, own]);
      expect(firstFact(gpu, calls[2])).toBe(RANGE);
    });
  });
});

(KNOWS_1_4 ? describe.skip : describe)("with a registry that lacks their commands,", () => {
  const withExtension = (name) => [name, () => ({ layers: [layerThatLists(name)], extensions: [name] })];

  test.each([
    ["Vulkan 1.4", () => ({ layers: [LAYER], apiVersion: "1.4" })],
    withExtension("VK_KHR_maintenance6"),
    withExtension("VK_EXT_shader_object"),
  ])("a program that turns on %s is left alone, with one note", (name, options) => {
    const gpu = open({ driver: { test: { apiVersion: "1.4", record: true } }, ...options() });
    const { set, pipelineLayout: layout } = gpu.descriptorSet([{ descriptorType: UNIFORM, buffer: gpu.buffer() }]);
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
    const other = gpu.descriptorSet([{ descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER }]).pipelineLayout;
    for (const each of [other, layout]) dispatch(gpu, gpu.computePipeline({ shader: WRITER, layout: each }));
    expect(gpu.app.driver.calls("vkCmdBindDescriptorSets")).toHaveLength(1);
    expect(validateDumps(gpu.world)).toBe(0);
    expect(notes(gpu)).toEqual([expect.stringMatching(`turns on ${name}, .* newer --registry`)]);
  });
});
