import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { VulkanObject } from "@vkstrata/model";
import type { TestDriverConfig } from "./config";
import { configText } from "./config-text";

export interface TestDriverBuild {
  /** `<build folder>/drivers/libvkstrata_test_driver.so` */
  libraryPath: string;
  /** The model that it was built from, with supplements. */
  vk: VulkanObject;
}

export interface PreparedTestDriver {
  /** For VK_ICD_FILENAMES or VK_DRIVER_FILES. */
  manifestPath: string;
  /** What a process needs besides, to start with this configuration. */
  env: Record<string, string>;
}

/** Writes a driver manifest and the resolved configuration into a private folder. */
export function prepareTestDriver(
  config: TestDriverConfig,
  folder: string,
  build: TestDriverBuild,
): PreparedTestDriver {
  const text = configText(build.vk, config);
  const manifestPath = resolve(folder, "vkstrata_test_driver.json");
  const configPath = resolve(folder, "test-driver-config.json");
  const ICD = { library_path: resolve(build.libraryPath), api_version: build.vk.headerVersionComplete };
  mkdirSync(folder, { recursive: true });
  writeFileSync(manifestPath, JSON.stringify({ file_format_version: "1.0.0", ICD }));
  writeFileSync(configPath, text);
  // Left to itself, the loader sorts devices by type and IDs.
  return { manifestPath, env: { VKSTRATA_TEST_DRIVER_CONFIG: configPath, VK_LOADER_DISABLE_SELECT: "1" } };
}
