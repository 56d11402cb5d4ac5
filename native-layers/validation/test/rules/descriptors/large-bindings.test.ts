import { bind, INVALID, open, usePipeline, withArray } from "./dispatches";
import { allocate, GENERAL, SAMPLED, setLayout, submitAndHold, update } from "./support";

// The resources of a binding of up to 64 descriptors are followed in another way than those of a larger one.
describe.each([2, 100])("a command buffer that used %d descriptors", (count) => {
  function recorded() {
    const gpu = open({ driver: "test", features: ["timelineSemaphore"] });
    const { write, dispatch } = withArray(gpu, count);
    const buffer = gpu.buffer();
    write(gpu.buffer());
    write(buffer, 1, count - 1);
    dispatch();
    return { gpu, write, buffer };
  }

  test.each(["an update", "a destruction"])("is invalid after %s", (change) => {
    const { gpu, write, buffer } = recorded();
    gpu.vk.vkEndCommandBuffer();
    if (change === "an update") write(buffer);
    else gpu.vk.vkDestroyBuffer({ buffer });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkQueueSubmit({ pSubmits: [{ pCommandBuffers: [gpu.commandBuffer] }] });
    expect(gpu).toHaveReported("VUID-vkQueueSubmit-pCommandBuffers-00070");
  });

  test("keeps their buffers in use while it is pending", () => {
    const { gpu, buffer } = recorded();
    const finish = submitAndHold(gpu);
    gpu.vk.vkDestroyBuffer({ buffer });
    expect(gpu).toHaveReported("VUID-vkDestroyBuffer-buffer-00922");
    finish();
    gpu.vk.vkDestroyBuffer({ buffer });
    expect(gpu).toHaveReportedNothing();
  });
});

describe("a large binding that a dispatch has found valid", () => {
  function checked() {
    const gpu = open({ driver: "test" });
    const own = setLayout(gpu, [{ descriptorType: SAMPLED, descriptorCount: 100 }]);
    const [layout, dstSet] = [gpu.pipelineLayout({ pSetLayouts: [own] }), allocate(gpu, own)];
    const write = (imageView, dstArrayElement, count = 1) => {
      const pImageInfo = Array(count).fill({ imageView, imageLayout: GENERAL });
      update(gpu, { dstSet, dstArrayElement, descriptorType: SAMPLED, pImageInfo });
    };
    const declared =
      "#extension GL_EXT_samplerless_texture_functions : require\nlayout(binding = 0) uniform texture2D t[100];";
    const idsOfDispatch = () => {
      gpu.vk.vkResetCommandBuffer();
      gpu.vk.vkBeginCommandBuffer();
      usePipeline(gpu, layout, declared, "texelFetch(t[0], ivec2(0), 0)");
      bind(gpu, layout, 0, dstSet);
      gpu.vk.vkCmdDispatch();
      return gpu.takeMessages().map(({ id }) => id);
    };
    const [filler, image] = [gpu.view(gpu.image()), gpu.image()];
    const imageView = gpu.view(image);
    write(filler, 0, 100);
    write(imageView, 98, 2);
    expect(idsOfDispatch()).toEqual([]);
    const destroy = {
      view: () => gpu.vk.vkDestroyImageView({ imageView }),
      image: () => gpu.vk.vkDestroyImage({ image }),
      memory: () => gpu.vk.vkFreeMemory({ memory: gpu.memoryOf(image) }),
    };
    return { write, idsOfDispatch, filler, imageView, destroy };
  }

  describe.each(["view", "image", "memory"])("and has lost a %s", (what) => {
    test("is invalid while one descriptor still shows it", () => {
      const { write, idsOfDispatch, filler, destroy } = checked();
      write(filler, 99);
      destroy[what]();
      expect(idsOfDispatch()).toEqual([INVALID]);
    });

    test("is valid once none does", () => {
      const { write, idsOfDispatch, filler, destroy } = checked();
      write(filler, 98, 2);
      destroy[what]();
      expect(idsOfDispatch()).toEqual([]);
    });
  });

  test("is invalid once it gets back a view whose memory has gone meanwhile", () => {
    const { write, idsOfDispatch, filler, imageView, destroy } = checked();
    write(filler, 98, 2);
    destroy.memory();
    expect(idsOfDispatch()).toEqual([]);
    write(imageView, 50);
    expect(idsOfDispatch()).toEqual([INVALID]);
  });
});
