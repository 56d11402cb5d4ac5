import type { VulkanObject } from "@vkstrata/model";
import type { TestDriverConfig } from "./config";

/**
 * Calls `const char* vkstrataTestDriverControl(const char* json)` of the driver's library, in the process that runs
 * Vulkan. The library owns the reply, which lasts until that thread's next request. It may be opened at any time,
 * before the loader opens it or after, and stays loaded with its state until the process ends.
 */
export type TestDriverTransport = (request: string) => string;

/** Reads back what reached the test driver, and makes it misbehave. */
export class TestDriverControl {
  constructor(
    private readonly transport: TestDriverTransport,
    private readonly vk: VulkanObject,
  ) {}

  /** Forgets all objects, calls and faults, and takes a new configuration. Call it while no instance is in use. */
  reset(config: TestDriverConfig = {}): void {
    this.transport(JSON.stringify({ request: "reset", config, registry: this.vk.headerVersionComplete }));
  }
}
