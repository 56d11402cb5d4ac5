import { VK } from "@vkstrata/testkit";
import { area } from "../area";
import { fake, link, UNCHECKED } from "./support";

const { breaks, allows } = area(["resources/devices"]);

const queues = (info = {}) => ({ pQueuePriorities: [1], ...info });
const device = (info) => (gpu) => gpu.vk.vkCreateDevice({ pCreateInfo: { pQueueCreateInfos: [queues()], ...info } });
const withQueues = (...all) => ({ pQueueCreateInfos: all.map(queues) });
const chain = (...names) => ({ pNext: names.map((name) => ({ $type: `VkPhysicalDevice${name}` })) });
const PROTECTED = { flags: VK.DEVICE_QUEUE_CREATE_PROTECTED_BIT };
const PROTECTION = link("VkPhysicalDeviceProtectedMemoryFeatures", { protectedMemory: true });

allows("features of different versions", device(chain("Features2", "Vulkan11Features", "HostQueryResetFeatures")));
allows("plain and protected queues of one family", fake(), device({ ...PROTECTION, ...withQueues({}, PROTECTED) }));
breaks("VkDeviceCreateInfo-pNext-00373", device({ ...chain("Features2"), pEnabledFeatures: {} }));
breaks("VkDeviceCreateInfo-pNext-02829", device(chain("Vulkan11Features", "MultiviewFeatures")));
breaks("VkDeviceCreateInfo-pNext-02830", device(chain("HostQueryResetFeatures", "Vulkan12Features")));
breaks("VkDeviceCreateInfo-pNext-06532", device(chain("Vulkan13Features", "Maintenance4Features")));
breaks("VkDeviceCreateInfo-queueFamilyIndex-02802", device(withQueues({}, {})));
breaks(
  "VkDeviceCreateInfo-pQueueCreateInfos-06755",
  { ...fake(), ...UNCHECKED },
  device({ ...PROTECTION, ...withQueues({ pQueuePriorities: [1, 1, 1, 1] }, PROTECTED) }),
);
breaks("VkDeviceQueueCreateInfo-queueFamilyIndex-00381", device(withQueues({ queueFamilyIndex: 1 })));
breaks("VkDeviceQueueCreateInfo-queueCount-00382", device(withQueues({ pQueuePriorities: [1, 1] })));
breaks("VkDeviceQueueCreateInfo-pQueuePriorities-00383", device(withQueues({ pQueuePriorities: [1.5] })));
breaks("VkDeviceQueueCreateInfo-flags-02861", fake(), device(withQueues(PROTECTED)));
breaks(
  "VkDeviceQueueCreateInfo-flags-06449",
  fake(),
  device({ ...PROTECTION, ...withQueues({ ...PROTECTED, queueFamilyIndex: 1 }) }),
);

const queue2 = (pQueueInfo) => (gpu) => gpu.vk.vkGetDeviceQueue2({ pQueueInfo });
const pool = (pCreateInfo) => (gpu) => gpu.vk.vkCreateCommandPool({ pCreateInfo });

allows("the last queue of a family", fake(), queue2({ queueFamilyIndex: 1, queueIndex: 1 }));
breaks("vkGetDeviceQueue-queueFamilyIndex-00384", (gpu) => gpu.vk.vkGetDeviceQueue({ queueFamilyIndex: 1 }));
breaks("vkGetDeviceQueue-queueIndex-00385", (gpu) => gpu.vk.vkGetDeviceQueue({ queueIndex: 1 }));
breaks("vkGetDeviceQueue-flags-01841", fake(), (gpu) =>
  gpu.vk.vkGetDeviceQueue({ device: device({ ...PROTECTION, ...withQueues(PROTECTED) })(gpu) }),
);
breaks("VkDeviceQueueInfo2-queueFamilyIndex-01842", queue2({ queueFamilyIndex: 1 }));
breaks("VkDeviceQueueInfo2-flags-06225", queue2(PROTECTED));
breaks("VkDeviceQueueInfo2-queueIndex-01843", queue2({ queueIndex: 1 }));
breaks("vkCreateCommandPool-queueFamilyIndex-01937", pool({ queueFamilyIndex: 1 }));
breaks("VkCommandPoolCreateInfo-flags-02860", pool({ flags: VK.COMMAND_POOL_CREATE_PROTECTED_BIT }));

const queries = (info) => (gpu) => gpu.vk.vkCreateQueryPool({ pCreateInfo: { queryCount: 1, ...info } });
const statistics = (pipelineStatistics) =>
  queries({ queryType: VK.QUERY_TYPE_PIPELINE_STATISTICS, pipelineStatistics });
const STATISTICS = { features: ["pipelineStatisticsQuery"] };

allows("every statistic", STATISTICS, statistics(0x7ff));
breaks("VkQueryPoolCreateInfo-queryCount-02763", queries({ queryCount: 0 }));
breaks("VkQueryPoolCreateInfo-queryType-00791", statistics(1));
breaks("VkQueryPoolCreateInfo-queryType-00792", STATISTICS, statistics(1 << 30));

const semaphore = (semaphoreType) => (gpu) =>
  gpu.vk.vkCreateSemaphore({ pCreateInfo: link("VkSemaphoreTypeCreateInfo", { semaphoreType, initialValue: 1 }) });

allows("a timeline", { features: ["timelineSemaphore"] }, semaphore(VK.SEMAPHORE_TYPE_TIMELINE));
breaks("VkSemaphoreTypeCreateInfo-timelineSemaphore-03252", semaphore(VK.SEMAPHORE_TYPE_TIMELINE));
breaks("VkSemaphoreTypeCreateInfo-semaphoreType-03279", semaphore(VK.SEMAPHORE_TYPE_BINARY));
