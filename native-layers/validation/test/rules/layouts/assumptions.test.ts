// Several needs of an image whose layout only the submit will tell.
import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { bind, usePipeline } from "../descriptors/dispatches";
import { allocate, AT_2D, COMBINED, sampler, setLayout, update } from "../descriptors/support";
import { AT_SUBMIT, imageIn, layout, move, recorded } from "./support";

const OPTIONS = { driver: "test", features: ["synchronization2"] };
const { breaks, allows } = area(["src/layouts/assumptions"], OPTIONS);

const SAMPLED = "VkDescriptorImageInfo-imageLayout-00344";
const [GENERIC, IN_SHADERS, IN_TESTS] = ["", "SHADER_", "DEPTH_STENCIL_"].map((part) => `${part}READ_ONLY_OPTIMAL`);

/** Gives a function for each layout, which samples in it a depth image that earlier work has left in `actual`. */
function readers(gpu, actual: string, names: string[]) {
  const usage = VK.IMAGE_USAGE_SAMPLED_BIT | VK.IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
  const image = imageIn(gpu, actual, { format: VK.FORMAT_D32_SFLOAT, usage });
  gpu.submitAndWait();
  const own = setLayout(gpu, [COMBINED]);
  const pipelineLayout = gpu.pipelineLayout({ pSetLayouts: [own] });
  usePipeline(gpu, pipelineLayout, "layout(binding = 0) uniform sampler2D s;", AT_2D);
  const reads = names.map((name) => {
    const dstSet = allocate(gpu, own);
    const pImageInfo = [{ sampler: sampler(gpu), imageView: gpu.view(image), imageLayout: layout(name) }];
    update(gpu, { dstSet, descriptorType: COMBINED, pImageInfo });
    return () => {
      bind(gpu, pipelineLayout, 0, dstSet);
      gpu.vk.vkCmdDispatch();
    };
  });
  return { image, reads };
}

const readAndSubmit =
  (actual: string, ...names: string[]) =>
  (gpu) => {
    for (const read of readers(gpu, actual, names).reads) read();
    gpu.submitAndWait();
  };

const NARROWER = { khronosDiffers: "For depth, it lets the generic layout serve only for that of tests." };
allows("two layouts that the image's own serves for", NARROWER, readAndSubmit(GENERIC, IN_SHADERS, IN_TESTS));
allows("the second of them in a secondary", NARROWER, (gpu) => {
  const { image, reads } = readers(gpu, GENERIC, [IN_SHADERS]);
  reads[0]();
  const secondary = recorded(gpu, (buffer) => move(gpu, image, IN_TESTS, "GENERAL", {}, buffer), { secondary: true });
  gpu.vk.vkCmdExecuteCommands({ pCommandBuffers: [secondary] });
  gpu.submitAndWait();
});
breaks(SAMPLED, readAndSubmit(IN_SHADERS, IN_SHADERS, IN_TESTS));
// The second agrees with the first, and only the first with the image.
breaks(SAMPLED, AT_SUBMIT, readAndSubmit(IN_SHADERS, GENERIC, IN_TESTS));

const open = () => openGpu({ layers: ["validation"], ...OPTIONS });

test("a layout that serves for neither draws one message", () => {
  const gpu = open();
  const { image, reads } = readers(gpu, "GENERAL", [IN_SHADERS]);
  reads[0]();
  move(gpu, image, IN_TESTS, "GENERAL");
  gpu.submit();
  expect(gpu.takeMessages()).toMatchObject([{ id: `VUID-${SAMPLED}` }]);
});

test("needs that take turns are kept once", () => {
  // The driver keeps every command, so the yardstick is as many reads in one layout.
  const growth = (...names: string[]) => {
    const gpu = open();
    const { reads } = readers(gpu, GENERIC, names);
    const before = gpu.app.native.memoryUse().heapBytes;
    gpu.app.repeat(2000, () => reads.forEach((read) => read()));
    expect(gpu).toHaveReportedNothing();
    return gpu.app.native.memoryUse().heapBytes - before;
  };
  expect(growth(IN_SHADERS, IN_TESTS, GENERIC) - growth(GENERIC, GENERIC, GENERIC)).toBeLessThan(32768);
});
