import {
  openGpu,
  VK,
  type Gpu,
  type GpuOptions,
  type TestDeviceConfig,
  type TestDriverConfig,
} from "@vkstrata/testkit";

/** A device of the test driver. */
export function open(config: TestDriverConfig = {}, options: GpuOptions = {}): Gpu {
  return openGpu({ driver: { test: config }, ...options });
}

export function openDevice(device: TestDeviceConfig, options: GpuOptions = {}): Gpu {
  return open({ devices: [device] }, options);
}

/** The first 32-bit words of a buffer. */
export function words(gpu: Gpu, buffer: bigint, count: number): number[] {
  const bytes = gpu.read(buffer);
  return Array.from({ length: count }, (_, index) => bytes.readUInt32LE(4 * index));
}

/** Records a fill of one word. */
export function fillWord(gpu: Gpu, dstBuffer: bigint, index: number, data: number, commandBuffer = gpu.commandBuffer) {
  gpu.vk.vkCmdFillBuffer({ commandBuffer, dstBuffer, dstOffset: 4 * index, size: 4, data });
}

export function isSignaled(gpu: Gpu, fence: bigint): boolean {
  return gpu.vk.vkGetFenceStatus({ fence }) === VK.SUCCESS;
}
