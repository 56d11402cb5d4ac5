import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { VulkanObject } from "@vkstrata/model";
import type { TestDriverConfig } from "./config";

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
  mkdirSync(folder, { recursive: true });
  const manifestPath = resolve(folder, "vkstrata_test_driver.json");
  const configPath = resolve(join(folder, "test-driver-config.json"));
  const ICD = { library_path: resolve(build.libraryPath), api_version: build.vk.headerVersionComplete };
  writeFileSync(manifestPath, JSON.stringify({ file_format_version: "1.0.0", ICD }));
  writeFileSync(configPath, JSON.stringify(config));
  return { manifestPath, env: { VKSTRATA_TEST_DRIVER_CONFIG: configPath } };
}
