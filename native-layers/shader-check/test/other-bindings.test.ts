import { VK } from "@vkstrata/testkit";
import { draw, KNOWS_1_4, LAYER, layerThatLists, notes, open, STORAGE } from "./support";

const fragment = "layout(location = 0) out vec4 color; void main() { color = gl_FragCoord; }";

function openWith(extension, { features = [], isKnown = KNOWS_1_4 } = {}) {
  return open({
    driver: { test: { preset: "everything", record: true } },
    layers: [isKnown ? LAYER : layerThatLists(extension)],
    extensions: [extension],
    features,
  });
}

/** Whether a draw with this layout makes the layer bind its set. */
function isChecked(gpu, layout, info = {}) {
  gpu.app.driver.clearCalls();
  draw(gpu, gpu.graphicsPipeline({ fragment, layout, ...info }));
  return gpu.app.driver.calls("vkCmdBindDescriptorSets").length > 0;
}

const withDescriptor = (gpu) => gpu.descriptorSet([{ descriptorType: STORAGE }]).pipelineLayout;
const withDescriptorBuffers = () =>
  openWith("VK_EXT_descriptor_buffer", { features: ["descriptorBuffer"], isKnown: true });

test.each([
  ["descriptor buffers", withDescriptorBuffers],
  ["descriptor heaps", () => openWith("VK_EXT_descriptor_heap")],
])("beside %s, which binding a set would unbind, a pipeline without descriptors runs unchecked", (_, start) => {
  const gpu = start();
  const empty = gpu.vk.vkCreateDescriptorSetLayout();
  const layouts = [gpu.pipelineLayout(), gpu.pipelineLayout({ pSetLayouts: [empty] }), withDescriptor(gpu)];
  expect(layouts.map((layout) => isChecked(gpu, layout))).toEqual([false, false, true]);
  expect(notes(gpu)).toEqual([expect.stringMatching(/^info 1 .*its layout has no descriptors/)]);
});

test("so does one whose flags or layout are for descriptor buffers", () => {
  const gpu = withDescriptorBuffers();
  const flags = VK.DESCRIPTOR_SET_LAYOUT_CREATE_DESCRIPTOR_BUFFER_BIT_EXT;
  const pBindings = [{ descriptorType: STORAGE, descriptorCount: 1, stageFlags: VK.SHADER_STAGE_ALL }];
  const pSetLayouts = [gpu.vk.vkCreateDescriptorSetLayout({ pCreateInfo: { flags, pBindings } })];
  expect(isChecked(gpu, withDescriptor(gpu), { flags: VK.PIPELINE_CREATE_DESCRIPTOR_BUFFER_BIT_EXT })).toBe(false);
  expect(isChecked(gpu, gpu.pipelineLayout({ pSetLayouts }))).toBe(false);
  expect(notes(gpu)).toEqual([
    expect.stringContaining("it uses descriptor buffers"),
    expect.stringContaining("its layout is for descriptor buffers"),
  ]);
});

test("a program that can save pipeline binaries is left alone, or a later run would load the checks", () => {
  const gpu = openWith("VK_KHR_pipeline_binary");
  expect(isChecked(gpu, withDescriptor(gpu))).toBe(false);
  expect(notes(gpu)).toEqual([expect.stringMatching(/^info 1 .*VK_KHR_pipeline_binary/)]);
});
