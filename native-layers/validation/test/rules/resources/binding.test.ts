import { openGpu, VK } from "@vkstrata/testkit";
import { area } from "../area";
import {
  allocate,
  aspect,
  DISJOINT,
  fake,
  HOST_POINTER,
  hostPages,
  link,
  swapchainAlias,
  TWO_PLANES,
  TYPE,
  YCBCR,
  UNCHECKED,
} from "./support";

const { breaks, allows } = area(["resources/binding"]);

const FORMS = {
  vkBindBufferMemory: ["buffer", (vk, bind) => vk.vkBindBufferMemory(bind)],
  VkBindBufferMemoryInfo: ["buffer", (vk, bind) => vk.vkBindBufferMemory2({ pBindInfos: [bind] })],
  vkBindImageMemory: ["image", (vk, bind) => vk.vkBindImageMemory(bind)],
  VkBindImageMemoryInfo: ["image", (vk, bind) => vk.vkBindImageMemory2({ pBindInfos: [bind] })],
};

/** `memory` gives the allocate info. */
const bind =
  (form, { resource = {}, memory = () => ({}), times = 1, ...params }) =>
  (gpu) => {
    const [kind, call] = FORMS[form];
    const make = () => gpu[kind]({ ...resource, memory: false });
    const handle = make();
    const dedicatedTo = (owner) => {
      const { size } = gpu.vk[kind === "image" ? "vkGetImageMemoryRequirements" : "vkGetBufferMemoryRequirements"]({
        [kind]: owner,
      });
      return { allocationSize: size, ...link("VkMemoryDedicatedAllocateInfo", { [kind]: owner }) };
    };
    const info = memory({ gpu, own: () => dedicatedTo(handle), another: () => dedicatedTo(make()) });
    for (let round = 0; round < times; round++)
      call(gpu.vk, { [kind]: handle, memory: allocate(gpu, info), ...params });
  };

const ofType = (memoryTypeIndex) => () => ({ memoryTypeIndex });
const PROTECTION = fake(["protectedMemory"]);
const NEEDS_OWN = fake([], { outputs: { VkMemoryDedicatedRequirements: { requiresDedicatedAllocation: true } } });
const HOST = { extensions: ["VK_EXT_external_memory_host"] };
const exported = () => link("VkExportMemoryAllocateInfo", { handleTypes: 1 });
const imported = ({ gpu }) => ({ pNext: [{ ...HOST_POINTER, pHostPointer: hostPages(gpu) }] });

const BUFFER_IDS =
  "buffer-07459 buffer-01030 memoryOffset-01031 None-01898 None-01899 memory-02726 memory-02727 memory-01508 buffer-01444";
const IMAGE_IDS =
  "image-07460 image-01045 memoryOffset-01046 None-01901 None-01902 memory-02728 memory-02729 memory-01509 image-01445";

for (const [form, common, fit] of [
  ["vkBindBufferMemory", BUFFER_IDS, "memory-01035 memoryOffset-01036 size-01037"],
  ["VkBindBufferMemoryInfo", BUFFER_IDS, "memory-01035 memoryOffset-01036 size-01037"],
  ["vkBindImageMemory", IMAGE_IDS, "memory-01047 memoryOffset-01048 size-01049"],
  ["VkBindImageMemoryInfo", IMAGE_IDS, "pNext-01615 pNext-01616 pNext-01617"],
]) {
  const ids = `${common} ${fit}`.split(" ").map((id) => `${form}-${id}`);
  const [twice, sparse, beyond, exposed, hidden, unexported, unimported, foreign, shared, type, alignment, size] = ids;
  const isImage = common === IMAGE_IDS;
  const flags = (name) => ({ flags: VK[`${isImage ? "IMAGE" : "BUFFER"}_CREATE_${name}_BIT`] });
  const external = link(`VkExternalMemory${isImage ? "Image" : "Buffer"}CreateInfo`, {
    handleTypes: HOST_POINTER.handleType,
  });

  allows(`${form} up to the end`, bind(form, { memoryOffset: 65536 - 1024 }));
  allows(`${form} to its own memory`, NEEDS_OWN, bind(form, { memory: ({ own }) => own() }));
  allows(`${form} to imported memory`, HOST, bind(form, { resource: external, memory: imported }));
  breaks(twice, bind(form, { times: 2 }));
  breaks(sparse, fake(["sparseBinding"]), bind(form, { resource: flags("SPARSE_BINDING") }));
  breaks(beyond, bind(form, { memoryOffset: 65536 }));
  breaks(type, fake(), bind(form, { memory: ofType(TYPE.lazy) }));
  breaks(alignment, bind(form, { memoryOffset: 1 }));
  breaks(size, bind(form, { memoryOffset: 65536 - 512 }));
  breaks([exposed, type], PROTECTION, bind(form, { resource: flags("PROTECTED") }));
  breaks([hidden, type], PROTECTION, bind(form, { memory: ofType(TYPE.protected) }));
  breaks(unexported, fake(), bind(form, { memory: exported }));
  breaks(unimported, HOST, bind(form, { memory: imported }));
  breaks(foreign, bind(form, { memory: ({ another }) => another() }));
  breaks(shared, { ...NEEDS_OWN, ...UNCHECKED }, bind(form, {}));
  if (isImage) continue;
  const resource = { usage: VK.BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT };
  breaks(`${form}-bufferDeviceAddress-03339`, { features: ["bufferDeviceAddress"] }, bind(form, { resource }));
}

allows("binding in Vulkan 1.0", { apiVersion: "1.0" }, (gpu) => [gpu.buffer(), gpu.image()]);
allows("binding a new buffer after a bound one was destroyed", (gpu) => {
  for (let round = 0; round < 3; round++) gpu.vk.vkDestroyBuffer({ buffer: gpu.buffer() });
});

const IMAGE = "VkBindImageMemoryInfo";
const ofPlane = (name) => link("VkBindImagePlaneMemoryInfo", { planeAspect: aspect(name) });
const plane = (name, params = {}) => bind(IMAGE, { resource: DISJOINT, ...ofPlane(name), ...params });

allows("binding each plane", YCBCR, (gpu) => {
  const image = gpu.image(DISJOINT);
  gpu.vk.vkBindImageMemory2({
    pBindInfos: ["PLANE_0", "PLANE_1"].map((name) => ({ image, memory: allocate(gpu), ...ofPlane(name) })),
  });
});
breaks("vkBindImageMemory-image-01608", YCBCR, bind("vkBindImageMemory", { resource: DISJOINT }));
breaks(`${IMAGE}-image-07736`, YCBCR, bind(IMAGE, { resource: DISJOINT }));
breaks(`${IMAGE}-pNext-01618`, YCBCR, plane("PLANE_0", { resource: TWO_PLANES }));
breaks(`${IMAGE}-pNext-01619`, YCBCR, plane("PLANE_0", { memory: ofType(TYPE.lazy) }));
breaks(`${IMAGE}-pNext-01620`, YCBCR, plane("PLANE_0", { memoryOffset: 1 }));
breaks(`${IMAGE}-pNext-01621`, YCBCR, plane("PLANE_0", { memory: () => ({ allocationSize: 16 }) }));
breaks("VkBindImagePlaneMemoryInfo-planeAspect-02283", YCBCR, plane("PLANE_2"));

/** An image that can alias one plane of another. */
const LONE_PLANE = { resource: { flags: VK.IMAGE_CREATE_DISJOINT_BIT | VK.IMAGE_CREATE_ALIAS_BIT } };
const AS_A_WHOLE = { ...YCBCR, khronosDiffers: "It wants a plane to be named although the format has only one" };
allows("binding a disjoint image of one plane", AS_A_WHOLE, bind(IMAGE, LONE_PLANE));
breaks(`${IMAGE}-pNext-01616`, AS_A_WHOLE, bind(IMAGE, { ...LONE_PLANE, memoryOffset: 1 }));
test("the driver is not asked about a plane of an image that has only one", () => {
  const gpu = openGpu({ ...YCBCR, layers: ["validation"] });
  gpu.app.driver.record(["vkGetImageMemoryRequirements2"]);
  plane("PLANE_0", { ...LONE_PLANE, memoryOffset: 1 })(gpu);
  expect(gpu).toHaveReported(`VUID-${IMAGE}-pNext-01620`);
  const chains = gpu.app.driver.calls("vkGetImageMemoryRequirements2").map(({ params }) => params.pInfo.pNext ?? []);
  expect(chains).toEqual([[]]);
});

const toSwapchain =
  (times, withMemory = false) =>
  (gpu) => {
    const { swapchain, image } = swapchainAlias(gpu);
    const info = {
      image,
      ...link("VkBindImageMemorySwapchainInfoKHR", { swapchain }),
      memory: withMemory ? allocate(gpu) : 0n,
    };
    for (let round = 0; round < times; round++) gpu.vk.vkBindImageMemory2({ pBindInfos: [info] });
  };
const PRESENTING = { ...fake(), present: true };
breaks(`${IMAGE}-image-07460`, { ...PRESENTING, ...UNCHECKED }, toSwapchain(2));
breaks(`${IMAGE}-pNext-01631`, PRESENTING, toSwapchain(1, true));

const [BUFFER_GROUP, IMAGE_GROUP] = ["VkBindBufferMemoryDeviceGroupInfo", "VkBindImageMemoryDeviceGroupInfo"];
const bufferOn = (pDeviceIndices) => bind("VkBindBufferMemoryInfo", link(BUFFER_GROUP, { pDeviceIndices }));
const imageOn = (pDeviceIndices, pSplitInstanceBindRegions = []) =>
  bind(IMAGE, link(IMAGE_GROUP, { pDeviceIndices, pSplitInstanceBindRegions }));
const WHOLE = { extent: { width: 16, height: 16 } };

allows("binding for the one device", (gpu) => [bufferOn([0])(gpu), imageOn([0])(gpu)]);
breaks(`${BUFFER_GROUP}-deviceIndexCount-01606`, bufferOn([0, 0]));
breaks(`${BUFFER_GROUP}-pDeviceIndices-01607`, bufferOn([1]));
breaks(`${IMAGE_GROUP}-deviceIndexCount-01634`, imageOn([0, 0]));
breaks(`${IMAGE_GROUP}-pDeviceIndices-01635`, UNCHECKED, imageOn([1]));
breaks([`${IMAGE_GROUP}-deviceIndexCount-01633`, `${IMAGE}-pNext-01627`], imageOn([0], [WHOLE]));
breaks([`${IMAGE_GROUP}-splitInstanceBindRegionCount-01636`, `${IMAGE}-pNext-01627`], imageOn([], [WHOLE, WHOLE]));

breaks(
  "VkBindImageMemoryInfo-memory-01625",
  { ...{ driver: "test" }, ...{ khronosDiffers: "It reports this as 01632" } },
  (gpu) => {
    gpu.vk.vkBindImageMemory2({ pBindInfos: [{ image: gpu.image({ memory: false }) }] });
  },
);
