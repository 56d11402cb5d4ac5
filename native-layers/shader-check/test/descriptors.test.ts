import { describeWith, testWith, VK } from "@vkstrata/testkit";
import { bufferOf, COMPUTE, dispatch, heard, ints, open, push, PUSHED, STORAGE, UNIFORM, WRITER } from "./support";

const stageFlags = VK.SHADER_STAGE_ALL;
const pPushConstantRanges = [{ stageFlags, size: 128 }];
const PUSH_DESCRIPTORS = { extensions: ["VK_KHR_push_descriptor"] };

function pushLayout(gpu, pBindings) {
  const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT_KHR;
  return gpu.vk.vkCreateDescriptorSetLayout({ pCreateInfo: { flags, pBindings } });
}

describeWith("khronos")("the bytes that are bound are known", () => {
  const shader = `layout(binding = 0) uniform Data { ivec4 data[2]; }; shared int sink; void main() { sink = data[1].x; }`;
  const bind = (gpu, { set, pipelineLayout: layout }) => {
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [set] });
    return layout;
  };
  const template = (gpu, info) =>
    gpu.vk.vkCreateDescriptorUpdateTemplate({
      pCreateInfo: { pDescriptorUpdateEntries: [{ descriptorCount: 1, descriptorType: UNIFORM, offset: 8 }], ...info },
    });
  const dataOf = (buffer, range) => new BigUint64Array([0n, buffer, 0n, BigInt(range)]);
  const forPush = (gpu) =>
    gpu.pipelineLayout({
      pSetLayouts: [pushLayout(gpu, [{ descriptorType: UNIFORM, descriptorCount: 1, stageFlags }])],
    });

  test.each(
    Object.entries({
      "a write of the whole size": (gpu, _, size) =>
        bind(gpu, gpu.descriptorSet([{ descriptorType: UNIFORM, buffer: gpu.buffer({ size }) }])),
      "a copy": (gpu, buffer, range) => {
        const from = gpu.descriptorSet([{ descriptorType: UNIFORM, buffer, range }]);
        const to = gpu.descriptorSet([{ descriptorType: UNIFORM, buffer, range: 48 - range }]);
        gpu.vk.vkUpdateDescriptorSets({
          pDescriptorCopies: [{ srcSet: from.set, dstSet: to.set, descriptorCount: 1 }],
        });
        return bind(gpu, to);
      },
      "a template": (gpu, buffer, range) => {
        const to = gpu.descriptorSet([{ descriptorType: UNIFORM }]);
        const descriptorUpdateTemplate = template(gpu, { descriptorSetLayout: to.setLayout });
        gpu.vk.vkUpdateDescriptorSetWithTemplate({
          descriptorSet: to.set,
          descriptorUpdateTemplate,
          pData: dataOf(buffer, range),
        });
        return bind(gpu, to);
      },
      "a push": (gpu, buffer, range) => {
        const layout = forPush(gpu);
        const pDescriptorWrites = [{ descriptorType: UNIFORM, pBufferInfo: [{ buffer, range }] }];
        gpu.vk.vkCmdPushDescriptorSetKHR({ pipelineBindPoint: COMPUTE, layout, pDescriptorWrites });
        return layout;
      },
      "a push with a template": (gpu, buffer, range) => {
        const layout = forPush(gpu);
        const templateType = VK.DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR;
        const descriptorUpdateTemplate = template(gpu, {
          templateType,
          pipelineBindPoint: COMPUTE,
          pipelineLayout: layout,
        });
        gpu.vk.vkCmdPushDescriptorSetWithTemplateKHR({
          descriptorUpdateTemplate,
          layout,
          pData: dataOf(buffer, range),
        });
        return layout;
      },
    }),
  )("from %s", (_, provide) => {
    const gpu = open(PUSH_DESCRIPTORS);
    const results = [32, 16].map((range) => {
      dispatch(gpu, gpu.computePipeline({ shader, layout: provide(gpu, gpu.buffer(), range) }));
      gpu.submitAndWait();
      return heard(gpu);
    });
    expect(results).toEqual([[], [expect.stringContaining("reads byte 19 of")]]);
  });
});

describeWith("khronos")("the program's sets and push constants outlast a pipeline with a shorter layout:", () => {
  const adder = `${PUSHED} layout(binding = 0) buffer Data { int data[]; };
    layout(set = 1, binding = 0) buffer Other { int other; }; void main() { data[1] = other + i; }`;

  function runBetween(gpu, secondLayout, bindSecond) {
    const buffer = bufferOf(gpu, [0, 0, 0]);
    const first = gpu.descriptorSet([{ descriptorType: STORAGE, buffer }]);
    const layout = gpu.pipelineLayout({ pSetLayouts: [first.setLayout, secondLayout], pPushConstantRanges });
    const long = gpu.computePipeline({ shader: adder, layout });
    const short = gpu.computePipeline({ shader: WRITER, layout: first.pipelineLayout });
    gpu.vk.vkDestroyPipelineLayout({ pipelineLayout: first.pipelineLayout });
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [first.set] });
    bindSecond(layout);
    push(gpu, layout, 2);
    for (const pipeline of [short, long]) dispatch(gpu, pipeline);
    gpu.submitAndWait();
    expect(heard(gpu)).toEqual([]);
    expect(ints(gpu, buffer)).toEqual([0, 42, 1]);
  }

  test("a set with a dynamic offset", () => {
    const gpu = open();
    const buffer = bufferOf(gpu, [...Array(64).fill(0), 40]);
    const { set, setLayout } = gpu.descriptorSet([
      { descriptorType: VK.DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC, buffer, range: 4 },
    ]);
    runBetween(gpu, setLayout, (layout) =>
      gpu.vk.vkCmdBindDescriptorSets({
        pipelineBindPoint: COMPUTE,
        layout,
        firstSet: 1,
        pDescriptorSets: [set],
        pDynamicOffsets: [256],
      }),
    );
  });

  test("pushed descriptors", () => {
    const gpu = open(PUSH_DESCRIPTORS);
    const pDescriptorWrites = [{ descriptorType: STORAGE, pBufferInfo: [{ buffer: bufferOf(gpu, [40]), range: 4 }] }];
    runBetween(gpu, pushLayout(gpu, [{ descriptorType: STORAGE, descriptorCount: 1, stageFlags }]), (layout) =>
      gpu.vk.vkCmdPushDescriptorSetKHR({ pipelineBindPoint: COMPUTE, layout, set: 1, pDescriptorWrites }),
    );
  });

  test("a set in the very place of the layer's", () => {
    const gpu = open();
    const count = gpu.limits.maxBoundDescriptorSets;
    const buffer = bufferOf(gpu, [0, 0]);
    const { set, setLayout, pipelineLayout } = gpu.descriptorSet([{ descriptorType: STORAGE, buffer }]);
    const layout = gpu.pipelineLayout({ pSetLayouts: Array(count).fill(setLayout), pPushConstantRanges });
    const shader = `layout(set = ${count - 1}, binding = 0) buffer Data { int data[]; }; void main() { data[1] = 42; }`;
    gpu.vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: Array(count).fill(set) });
    push(gpu, layout, 0);
    dispatch(gpu, gpu.computePipeline({ shader: WRITER, layout: pipelineLayout }));
    dispatch(gpu, gpu.computePipeline({ shader, layout }));
    gpu.submitAndWait();
    expect(heard(gpu)).toEqual([]);
    expect(ints(gpu, buffer)).toEqual([1, 42]);
  });
});

testWith("swiftshader", "khronos")(
  "a binding that is updated after it is bound is checked as it is when it runs",
  () => {
    const gpu = open({ driver: "swiftshader", features: ["descriptorBindingStorageBufferUpdateAfterBind"] });
    const { vk } = gpu;
    const pBindingFlags = [VK.DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT];
    const pSetLayouts = [
      vk.vkCreateDescriptorSetLayout({
        pCreateInfo: {
          pNext: [{ $type: "VkDescriptorSetLayoutBindingFlagsCreateInfo", pBindingFlags }],
          flags: VK.DESCRIPTOR_SET_LAYOUT_CREATE_UPDATE_AFTER_BIND_POOL_BIT,
          pBindings: [{ descriptorType: STORAGE, descriptorCount: 1, stageFlags }],
        },
      }),
    ];
    const flags = VK.DESCRIPTOR_POOL_CREATE_UPDATE_AFTER_BIND_BIT;
    const pPoolSizes = [{ type: STORAGE, descriptorCount: 1 }];
    const descriptorPool = vk.vkCreateDescriptorPool({ pCreateInfo: { flags, maxSets: 1, pPoolSizes } });
    const [dstSet] = vk.vkAllocateDescriptorSets({ pAllocateInfo: { descriptorPool, pSetLayouts } });
    const buffer = bufferOf(gpu, [0, 0, 0, 0]);
    const give = (range) =>
      vk.vkUpdateDescriptorSets({
        pDescriptorWrites: [{ dstSet, descriptorType: STORAGE, pBufferInfo: [{ buffer, range }] }],
      });
    const layout = gpu.pipelineLayout({ pSetLayouts });
    const shader = `layout(binding = 0) buffer Data { int head[2]; int tail[]; };
    void main() { head[1] = 1; tail[0] = 2; tail[1] = 3; }`;

    give(4);
    vk.vkCmdBindDescriptorSets({ pipelineBindPoint: COMPUTE, layout, pDescriptorSets: [dstSet] });
    dispatch(gpu, gpu.computePipeline({ shader, layout }));
    give(12);
    gpu.submitAndWait();
    expect(heard(gpu)).toEqual([expect.stringMatching(/writes element 1 of "tail" .*, which has 1,/)]);
    expect(ints(gpu, buffer)).toEqual([0, 1, 2, 0]);
  },
);
