// What a dispatch makes of earlier binds, updates and destructions.
import { VK } from "@vkstrata/testkit";
import { COMPUTE } from "./actions";
import { bind, INVALID, open, UNBOUND, usePipeline, withArray } from "./dispatches";
import { AFTER_BIND, afterBindPool, allocate, COMBINED, INDEXING, PARTIAL, PUSHED, PUSHES, ranges } from "./support";
import { sampler, setLayout, STORAGE, UNIFORM, update, VARIABLE } from "./support";

describe("compatibility", () => {
  function twoSets() {
    const gpu = open();
    const [a, b] = [UNIFORM, STORAGE].map((descriptorType) =>
      gpu.descriptorSet([{ descriptorType, buffer: gpu.buffer() }]),
    );
    const layoutOf = (...sets) => gpu.pipelineLayout({ pSetLayouts: sets.map((each) => each.setLayout) });
    const [aa, ab, ba] = [layoutOf(a, a), layoutOf(a, b), layoutOf(b, a)];
    const declared =
      "layout(set = 0, binding = 0) uniform A { vec4 v; }; layout(set = 1, binding = 0) uniform B { vec4 w; };";
    usePipeline(gpu, aa, declared, "v + w");
    const textOfDispatch = () => {
      gpu.vk.vkCmdDispatch();
      return gpu
        .takeMessages()
        .map(({ text }) => text)
        .join();
    };
    return { gpu, a: a.set, b: b.set, aa, ab, ba, textOfDispatch };
  }

  test("sets may be bound in any order, and with layouts that differ only later", () => {
    const { gpu, a, aa, ab, textOfDispatch } = twoSets();
    bind(gpu, aa, 1, a);
    bind(gpu, ab, 0, a);
    expect(textOfDispatch()).toBe("");
  });

  test("an incompatible bind disturbs the sets below and above it", () => {
    const { gpu, a, b, aa, ba, textOfDispatch } = twoSets();
    bind(gpu, aa, 0, a, a);
    bind(gpu, ba, 1, a);
    expect(textOfDispatch()).toMatch(/\(0\).*disturbed/);
    bind(gpu, aa, 0, a, a);
    bind(gpu, ba, 0, b);
    expect(textOfDispatch()).toMatch(/\(0\).*not compatible/);
    bind(gpu, aa, 0, a);
    expect(textOfDispatch()).toMatch(/\(1\).*disturbed/);
  });

  test("a bind at the other bind point does not count", () => {
    const { gpu, a, aa } = twoSets();
    gpu.vk.vkCmdBindDescriptorSets({ layout: aa, pDescriptorSets: [a, a] });
    gpu.vk.vkCmdDispatch();
    expect(gpu).toHaveReported(UNBOUND);
  });
});

describe("validity", () => {
  test("the message gives the first unwritten element", () => {
    const gpu = open();
    const { write, dispatch } = withArray(gpu, 4);
    write(gpu.buffer(), 3);
    dispatch();
    expect(gpu.takeMessages()).toMatchObject([
      { id: INVALID, text: expect.stringMatching(/set \(0\), binding \(0\), element \(3\) .* has not been written/) },
    ]);
  });

  test.each(["buffer", "memory"])("a descriptor whose %s has gone is invalid until it is rewritten", (what) => {
    const gpu = open();
    const { write, dispatch } = withArray(gpu, 2);
    const buffer = gpu.buffer();
    write(buffer);
    if (what === "buffer") gpu.vk.vkDestroyBuffer({ buffer });
    else gpu.vk.vkFreeMemory({ memory: gpu.memoryOf(buffer) });
    dispatch();
    expect(gpu).toHaveReported(INVALID);
    write(gpu.buffer());
    dispatch();
    expect(gpu).toHaveReportedNothing();
  });

  test("a copy brings a descriptor's state with it", () => {
    const gpu = open();
    const { own, dstSet, dispatch } = withArray(gpu, 2);
    const srcSet = allocate(gpu, own, afterBindPool(gpu));
    update(gpu, { dstSet: srcSet, descriptorType: STORAGE, pBufferInfo: ranges(gpu.buffer()) });
    const copy = (srcArrayElement, dstArrayElement) =>
      gpu.vk.vkUpdateDescriptorSets({
        pDescriptorCopies: [{ srcSet, srcArrayElement, dstSet, dstArrayElement, descriptorCount: 1 }],
      });
    copy(0, 0);
    copy(0, 1);
    dispatch();
    expect(gpu).toHaveReportedNothing();
    copy(1, 1);
    gpu.vk.vkEndCommandBuffer();
    gpu.takeMessages();
    gpu.vk.vkResetCommandBuffer();
    gpu.vk.vkBeginCommandBuffer();
    const layout = gpu.pipelineLayout({ pSetLayouts: [own] });
    usePipeline(gpu, layout, "layout(binding = 0) buffer B { vec4 v; } b[2];", "b[0].v");
    dispatch();
    expect(gpu).toHaveReported(INVALID);
  });

  test("pushes add up while their layout stays compatible", () => {
    const gpu = open(PUSHES);
    const layout = gpu.pipelineLayout({ pSetLayouts: [setLayout(gpu, [UNIFORM, UNIFORM], { flags: PUSHED })] });
    usePipeline(
      gpu,
      layout,
      "layout(binding = 0) uniform A { vec4 v; }; layout(binding = 1) uniform B { vec4 w; };",
      "v + w",
    );
    for (const dstBinding of [0, 1]) {
      const pDescriptorWrites = [{ dstBinding, descriptorType: UNIFORM, pBufferInfo: ranges(gpu.buffer()) }];
      gpu.vk.vkCmdPushDescriptorSetKHR({ pipelineBindPoint: COMPUTE, layout, pDescriptorWrites });
      gpu.vk.vkCmdDispatch();
      expect(gpu.takeMessages().map(({ id }) => id)).toEqual(dstBinding === 0 ? [INVALID] : []);
    }
  });

  test("a partially bound binding may stay unwritten, and so may what lies past a variable count", () => {
    const gpu = open(INDEXING);
    withArray(gpu, 4, { flags: PARTIAL }).dispatch();
    const { write, dispatch } = withArray(gpu, 4, { flags: VARIABLE, variableCount: 2 });
    write(gpu.buffer(), 2);
    dispatch();
    gpu.submitAndWait();
    expect(gpu).toHaveReportedNothing();
  });

  test("what is updated after binding must be valid at the submit", () => {
    const gpu = open(INDEXING);
    const { write, dispatch } = withArray(gpu, 2, { flags: AFTER_BIND });
    gpu.label("Cull", dispatch);
    gpu.vk.vkEndCommandBuffer();
    expect(gpu).toHaveReportedNothing();
    const submit = () => gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [gpu.commandBuffer] }] });
    submit();
    expect(gpu.takeMessages()).toMatchObject([{ id: INVALID, text: expect.stringContaining("Cull") }]);
    write(gpu.buffer());
    submit();
    gpu.vk.vkQueueWaitIdle();
    expect(gpu).toHaveReportedNothing();
  });

  test("an image must be in its descriptor's layout at each dispatch", () => {
    const gpu = open();
    const image = gpu.image({ layout: VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL });
    const { set, pipelineLayout } = gpu.descriptorSet([
      { descriptorType: COMBINED, imageView: gpu.view(image), sampler: sampler(gpu) },
    ]);
    usePipeline(gpu, pipelineLayout, "layout(binding = 0) uniform sampler2D s;", "textureLod(s, vec2(0), 0)");
    bind(gpu, pipelineLayout, 0, set);
    gpu.vk.vkCmdDispatch();
    expect(gpu).toHaveReportedNothing();
    gpu.transition(image, VK.IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK.IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    gpu.vk.vkCmdDispatch();
    expect(gpu).toHaveReported("VUID-VkDescriptorImageInfo-imageLayout-00344");
  });
});
