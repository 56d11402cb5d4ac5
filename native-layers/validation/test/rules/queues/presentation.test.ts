import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { fake, knownAs, link, queueOf, recorded, submit1, SYNC, UNCHECKED } from "../lifecycle/support";
import { swapchainAlias } from "../resources/support";

const FAMILIES = [true, false].map((present) => ({ queueFlags: VK.QUEUE_GRAPHICS_BIT, queueCount: 2, present }));
const { breaks, allows } = area(["queues/presentation"], { ...fake(SYNC, { queueFamilies: FAMILIES }), present: true });

const binary = (gpu) => gpu.vk.vkCreateSemaphore();
const acquire1 = (gpu, params) => gpu.vk.vkAcquireNextImageKHR({ timeout: -1, ...params });
const acquire2 = (gpu, params) =>
  gpu.vk.vkAcquireNextImage2KHR({ pAcquireInfo: { timeout: -1, deviceMask: 1, ...params } });
const toPresentable = (gpu, image) =>
  recorded(gpu, {}, (_, handle) =>
    gpu.transition(image, VK.IMAGE_LAYOUT_UNDEFINED, VK.IMAGE_LAYOUT_PRESENT_SRC_KHR, handle),
  );

/** Acquires an image and submits its transition, which signals `drawn`. */
function draw(gpu, { swapchain, images } = gpu.swapchain()) {
  const [semaphore, drawn] = [binary(gpu), binary(gpu)];
  const index = acquire1(gpu, { swapchain, semaphore });
  const commandBuffer = toPresentable(gpu, images[index]);
  submit1(gpu, { buffers: [commandBuffer], waits: [semaphore], signals: [drawn] });
  const present = (info = {}, call = {}) =>
    gpu.vk.vkQueuePresentKHR({
      pPresentInfo: { pSwapchains: [swapchain], pImageIndices: [index], pWaitSemaphores: [drawn], ...info },
      ...call,
    });
  return { swapchain, index, commandBuffer, drawn, present };
}

function retired(gpu) {
  const surface = gpu.surface();
  const old = gpu.swapchain({ surface });
  return { ...old, surface, retire: () => gpu.swapchain({ surface, oldSwapchain: old.swapchain }) };
}

allows("presenting an image of a retired swapchain, and destroying all in order", { driver: "lavapipe" }, (gpu) => {
  const old = retired(gpu);
  const frame = draw(gpu, old);
  const next = old.retire();
  frame.present();
  draw(gpu, next).present();
  gpu.vk.vkDeviceWaitIdle();
  for (const { swapchain } of [old, next]) gpu.vk.vkDestroySwapchainKHR({ swapchain });
  gpu.vk.vkDestroySurfaceKHR({ surface: old.surface });
});
breaks("vkDestroySurfaceKHR-surface-01266", (gpu) => gpu.vk.vkDestroySurfaceKHR({ surface: retired(gpu).surface }));
breaks("vkDestroySwapchainKHR-swapchain-01282", UNCHECKED, (gpu) =>
  gpu.vk.vkDestroySwapchainKHR({ swapchain: draw(gpu).swapchain }),
);
breaks("VkSwapchainCreateInfoKHR-oldSwapchain-01933", (gpu) => {
  const { retire } = retired(gpu);
  retire();
  retire();
});

/** Presents each image once, and gives the first frame, whose image comes back next. */
function cycle(gpu) {
  const chain = gpu.swapchain();
  return chain.images.map(() => {
    const frame = draw(gpu, chain);
    frame.present();
    return frame;
  });
}
for (const how of ["fence", "semaphore"]) {
  allows(
    `reusing a frame's command buffer once its image is back, by a ${how}`,
    { khronosDiffers: "It learns nothing from an acquire" },
    (gpu) => {
      const frames = cycle(gpu);
      const [{ swapchain }] = frames;
      const [fence, semaphore] = [gpu.vk.vkCreateFence(), binary(gpu)];
      const index = acquire1(gpu, how === "fence" ? { swapchain, fence } : { swapchain, semaphore });
      if (how === "semaphore") submit1(gpu, { waits: [semaphore] }, { fence, queue: queueOf(gpu, 1) });
      gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
      gpu.vk.vkResetCommandBuffer({ commandBuffer: frames.find((frame) => frame.index === index).commandBuffer });
    },
  );
}

describe.each([
  [acquire1, "vkAcquireNextImageKHR", "01285 01286 01779 01780 03265 01287", "vkAcquireNextImageKHR-surface-07783"],
  [
    acquire2,
    "VkAcquireNextImageInfoKHR",
    "01675 01288 01781 01782 03266 01289",
    "vkAcquireNextImage2KHR-surface-07784",
  ],
])("form %#", (acquire, owner, numbers, tooMany) => {
  const [old, signaled, inUse, neither, timeline, usedFence] = numbers
    .split(" ")
    .map((number, index) => `${owner}-${{ 0: "swapchain", 5: "fence" }[index] ?? "semaphore"}-${number}`);
  const withParams =
    (make, times = 1) =>
    (gpu) => {
      const params = { swapchain: gpu.swapchain({ minImageCount: 4 }).swapchain, ...make(gpu) };
      for (let round = 0; round < times; round++) acquire(gpu, params);
    };
  const acquireMany = (beyond, timeout) => (gpu) => {
    const info = gpu.swapchainInfo();
    const { swapchain, images } = gpu.swapchain({ surface: info.surface, minImageCount: 4 });
    for (let count = 0; count <= images.length - info.minImageCount + beyond; count++)
      acquire(gpu, { swapchain, semaphore: binary(gpu), timeout });
  };

  breaks(old, (gpu) => {
    const { swapchain, retire } = retired(gpu);
    retire();
    acquire(gpu, { swapchain, semaphore: binary(gpu) });
  });
  breaks(
    neither,
    withParams(() => ({})),
  );
  breaks(
    timeline,
    withParams((gpu) => ({ semaphore: gpu.timelineSemaphore() })),
  );
  breaks(
    signaled,
    withParams((gpu) => ({ semaphore: binary(gpu) }), 2),
  );
  breaks(
    usedFence,
    acquire === acquire2 ? knownAs("01287") : {},
    withParams((gpu) => ({ fence: gpu.vk.vkCreateFence() }), 2),
  );
  breaks(
    inUse,
    UNCHECKED,
    withParams((gpu) => {
      const one = [binary(gpu)];
      submit1(gpu, [{ signals: one }, { waits: one }]);
      return { semaphore: one[0] };
    }),
  );
  allows("as many images as are sure to come", acquireMany(0, -1));
  allows("one more, with a timeout", acquireMany(1, 0));
  breaks(tooMany, acquireMany(1, -1));
});

const presents = (make) => (gpu) => {
  const frame = draw(gpu);
  frame.present(...[make(gpu, frame)].flat());
};
const presentsTwice = presents((_, { present }) => (present(), { pWaitSemaphores: [] }));
breaks("VkPresentInfoKHR-pImageIndices-01296", presentsTwice);
breaks(
  "vkQueuePresentKHR-pSwapchains-01292",
  presents((gpu) => [{}, { queue: queueOf(gpu, 0, 1) }]),
);
breaks(
  "vkQueuePresentKHR-pWaitSemaphores-03267",
  presents((gpu) => ({ pWaitSemaphores: [gpu.timelineSemaphore()] })),
);
breaks(
  "vkQueuePresentKHR-pWaitSemaphores-01295",
  knownAs("03268"),
  presents((gpu) => ({ pWaitSemaphores: [binary(gpu)] })),
);
breaks(
  "vkQueuePresentKHR-pWaitSemaphores-01294",
  presents((gpu, { drawn }) => (submit1(gpu, { waits: [drawn] }, { queue: queueOf(gpu, 1) }), {})),
);
breaks(
  "vkQueuePresentKHR-pWaitSemaphores-03268",
  UNCHECKED,
  presents((gpu) => {
    const signals = [binary(gpu)];
    submit1(gpu, { waits: [[gpu.timelineSemaphore(), 1]], signals }, { queue: queueOf(gpu, 1) });
    return { pWaitSemaphores: signals };
  }),
);
allows("the semaphores again after a present that is out of date", (gpu) => {
  const { drawn, present } = draw(gpu);
  gpu.app.driver.failCall({ command: "vkQueuePresentKHR", result: VK.ERROR_OUT_OF_DATE_KHR });
  expect(present).toThrow("OUT_OF_DATE");
  submit1(gpu, { signals: [drawn] });
});

const MAINTENANCE = {
  extensions: ["VK_EXT_swapchain_maintenance1", "VK_EXT_surface_maintenance1", "VK_KHR_get_surface_capabilities2"],
  features: [...SYNC, "swapchainMaintenance1"],
};
const fenced = (fence) => link("VkSwapchainPresentFenceInfoEXT", { pFences: [fence] });
allows(
  "reusing a command buffer after its present's fence",
  { ...MAINTENANCE, khronosDiffers: "It learns nothing from that fence" },
  (gpu) => {
    const [{ present, commandBuffer }, fence] = [draw(gpu), gpu.vk.vkCreateFence()];
    present(fenced(fence));
    gpu.vk.vkWaitForFences({ pFences: [fence], timeout: -1 });
    gpu.vk.vkResetCommandBuffer({ commandBuffer });
  },
);
breaks(
  "VkSwapchainPresentFenceInfoEXT-pFences-07758",
  MAINTENANCE,
  presents((gpu) => fenced(gpu.vk.vkCreateFence({ pCreateInfo: { flags: VK.FENCE_CREATE_SIGNALED_BIT } }))),
);
breaks("VkPresentInfoKHR-pImageIndices-01296", MAINTENANCE, (gpu) => {
  const { swapchain } = gpu.swapchain();
  const pImageIndices = [acquire1(gpu, { swapchain, semaphore: binary(gpu) })];
  gpu.vk.vkReleaseSwapchainImagesEXT({ pReleaseInfo: { swapchain, pImageIndices } });
  gpu.vk.vkQueuePresentKHR({ pPresentInfo: { pSwapchains: [swapchain], pImageIndices } });
});

const REGIONS = { extensions: ["VK_KHR_incremental_present"] };
const regions = (...pRegions) => presents(() => link("VkPresentRegionsKHR", { pRegions }));
allows("a region within the image", REGIONS, regions({ pRectangles: [{ extent: { width: 1, height: 1 } }] }));
breaks("VkPresentRegionsKHR-swapchainCount-01260", REGIONS, regions({}, {}));
breaks(
  ["VkRectLayerKHR-layer-01262", "VkRectLayerKHR-offset-04864"],
  REGIONS,
  regions({ pRectangles: [{ layer: 1, offset: { x: 1 << 20 } }] }),
);

const alias = (changes, imageIndex) => (gpu) => {
  const { swapchain, image } = swapchainAlias(gpu, changes);
  gpu.vk.vkBindImageMemory2({
    pBindInfos: [{ image, ...link("VkBindImageMemorySwapchainInfoKHR", { swapchain, imageIndex }) }],
  });
};
allows("an image in a swapchain's memory", alias({}, 1));
breaks("VkImageSwapchainCreateInfoKHR-swapchain-00995", alias({ mipLevels: 2 }, 0));
breaks("VkBindImageMemorySwapchainInfoKHR-imageIndex-01644", alias({}, 99));

const QUERIES = ["Formats", "PresentModes"].map((what) => `vkGetPhysicalDeviceSurface${what}KHR`);
breaks("vkGetPhysicalDeviceSurfaceSupportKHR-queueFamilyIndex-01269", (gpu) =>
  gpu.vk.vkGetPhysicalDeviceSurfaceSupportKHR({ surface: gpu.surface(), queueFamilyIndex: 2 }),
);
breaks(
  QUERIES.map((command) => `${command}-surface-06524`),
  (gpu) => QUERIES.forEach((command) => gpu.vk.call(command, { surface: 0n })),
);
breaks(
  ["vkGetPhysicalDeviceSurfaceCapabilitiesKHR-surface-06211", ...QUERIES.map((command) => `${command}-surface-06525`)],
  fake([], { queueFamilies: FAMILIES.slice(1) }),
  (gpu) =>
    ["vkGetPhysicalDeviceSurfaceCapabilitiesKHR", ...QUERIES].forEach((command) =>
      gpu.vk.call(command, { surface: gpu.surface() }),
    ),
);
