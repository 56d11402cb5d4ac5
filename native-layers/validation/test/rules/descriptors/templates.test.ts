import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import { allocate, differs, INLINE, INLINES, PUSHED, PUSHES, ranges, setLayout, UNCHECKED, UNIFORM } from "./support";

const { breaks, allows } = area(["descriptors/templates"]);

const [INFO, ENTRY] = ["VkDescriptorUpdateTemplateCreateInfo-templateType-", "VkDescriptorUpdateTemplateEntry-"];
const TWO = [{ descriptorType: UNIFORM, descriptorCount: 2 }];
/** Not that of an array of VkDescriptorBufferInfo. */
const [OFFSET, STRIDE] = [8, 32];

function template(gpu, info, entry = {}) {
  const pDescriptorUpdateEntries = [
    { descriptorType: UNIFORM, descriptorCount: 2, offset: OFFSET, stride: STRIDE, ...entry },
  ];
  return gpu.strict.vkCreateDescriptorUpdateTemplate({ pCreateInfo: { pDescriptorUpdateEntries, ...info } });
}

const dataOf = (...buffers) =>
  new Uint8Array(
    new BigUint64Array([0xdeadn, ...buffers.flatMap(([buffer, offset = 0n]) => [buffer, offset, 16n, 0xdeadn])]).buffer,
  );

const forSet =
  (entry, bindings = TWO) =>
  (gpu) =>
    void template(gpu, { descriptorSetLayout: setLayout(gpu, bindings) }, entry);

allows("an entry that runs on into the next binding", forSet({}, [UNIFORM, UNIFORM]));
breaks(`${INFO}00350`, (gpu) => void template(gpu, {}));
breaks(`${ENTRY}dstBinding-00354`, differs(UNCHECKED), forSet({ dstBinding: 1 }));
breaks(`${ENTRY}dstArrayElement-00355`, differs(UNCHECKED), forSet({ dstArrayElement: 1 }));
breaks(
  [`${ENTRY}descriptor-02226`, `${ENTRY}descriptor-02227`],
  INLINES,
  forSet({ descriptorType: INLINE, dstArrayElement: 2 }, [{ descriptorType: INLINE, descriptorCount: 16 }]),
);

/** Its set 1 is pushed. */
const pushLayout = (gpu) =>
  gpu.pipelineLayout({ pSetLayouts: [setLayout(gpu, TWO), setLayout(gpu, TWO, { flags: PUSHED })] });
const pushTemplate = (gpu, info = {}) =>
  template(gpu, {
    templateType: VK.DESCRIPTOR_UPDATE_TEMPLATE_TYPE_PUSH_DESCRIPTORS_KHR,
    pipelineLayout: pushLayout(gpu),
    set: 1,
    ...info,
  });

breaks(`${INFO}00351`, PUSHES, (gpu) => void pushTemplate(gpu, { pipelineBindPoint: 7 }));
breaks(`${INFO}00352`, PUSHES, (gpu) => void pushTemplate(gpu, { pipelineLayout: null }));
breaks(`${INFO}00353`, PUSHES, (gpu) => void pushTemplate(gpu, { set: 0 }));

const push =
  (set, write = {}) =>
  (gpu) => {
    const pDescriptorWrites = [
      { dstSet: 0xdeadn, descriptorType: UNIFORM, pBufferInfo: ranges(gpu.buffer(), 2), ...write },
    ];
    gpu.vk.vkCmdPushDescriptorSetKHR({ layout: pushLayout(gpu), set, pDescriptorWrites });
  };
const pushData =
  (set, data = (buffer) => dataOf([buffer], [buffer])) =>
  (gpu) =>
    gpu.vk.vkCmdPushDescriptorSetWithTemplateKHR({
      descriptorUpdateTemplate: pushTemplate(gpu),
      layout: pushLayout(gpu),
      set,
      pData: data(gpu.buffer()),
    });
const [PUSH, PUSH_DATA] = ["vkCmdPushDescriptorSetKHR-", "vkCmdPushDescriptorSetWithTemplateKHR-"];
const COMPUTE_QUEUE = { ...PUSHES, driver: { test: { preset: "everything" } }, queueFamily: 1 };

allows("a push, with garbage for its set", PUSHES, push(1));
allows("a push through a template", PUSHES, pushData(1));
breaks(`${PUSH}set-00364`, PUSHES, push(2));
breaks(`${PUSH}set-00365`, PUSHES, push(0));
breaks(`${PUSH}pipelineBindPoint-00363`, COMPUTE_QUEUE, push(1));
breaks("VkWriteDescriptorSet-dstArrayElement-00321", PUSHES, push(1, { dstArrayElement: 1 }));
breaks(`${PUSH_DATA}set-07304`, { ...PUSHES, khronosDiffers: "it reports 00364" }, pushData(2));
breaks(`${PUSH_DATA}set-07305`, { ...PUSHES, khronosDiffers: "it reports 00365" }, pushData(0));
breaks(`${PUSH_DATA}commandBuffer-00366`, COMPUTE_QUEUE, pushData(1));
breaks(
  `${PUSH_DATA}pData-01686`,
  differs("it follows the null pointer", PUSHES),
  pushData(1, () => null),
);
breaks(
  "VkDescriptorBufferInfo-offset-00340",
  PUSHES,
  pushData(1, (buffer) => dataOf([buffer], [buffer, 1024n])),
);

const updateData = (data) => (gpu) => {
  const descriptorSetLayout = setLayout(gpu, TWO);
  gpu.vk.vkUpdateDescriptorSetWithTemplate({
    descriptorSet: allocate(gpu, descriptorSetLayout),
    descriptorUpdateTemplate: template(gpu, { descriptorSetLayout }),
    pData: data(gpu.buffer()),
  });
};

allows(
  "an update through a template",
  updateData((buffer) => dataOf([buffer], [buffer, 256n])),
);
breaks(
  "vkUpdateDescriptorSetWithTemplate-pData-01685",
  differs("it follows the null pointer"),
  updateData(() => null),
);
breaks(
  "VkWriteDescriptorSet-descriptorType-00327",
  { khronosDiffers: "it does not check alignment in a template's data" },
  updateData((buffer) => dataOf([buffer], [buffer, 1n])),
);

test("a destroyed buffer in a template's data is named, and kept from the driver", () => {
  const gpu = openGpu({ layers: ["validation"], driver: { test: { record: ["vkUpdateDescriptorSetWithTemplate"] } } });
  updateData((buffer) => {
    const gone = gpu.buffer();
    gpu.vk.vkDestroyBuffer({ buffer: gone });
    return dataOf([buffer], [gone]);
  })(gpu);
  expect(gpu.takeMessages()).toMatchObject([
    { text: expect.stringMatching(/WithTemplate: pDescriptorWrites\[0]\.pBufferInfo\[1]\.buffer .* destroyed/) },
  ]);
  expect(gpu.app.driver.calls("vkUpdateDescriptorSetWithTemplate")).toEqual([]);
});
