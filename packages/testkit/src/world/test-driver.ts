/* eslint-disable @typescript-eslint/no-require-imports -- The model is slow to load, and most tests do without it. */
import type { TestDriverBuild } from "../driver";
import { buildPaths } from "@vkstrata/builder";
import { bindings } from "../bindings/tables";
import { built } from "../build";

let build: TestDriverBuild | undefined;

export function testDriverBuild(): TestDriverBuild {
  if (build) return build;
  const libraryPath = built(buildPaths().testDriver.replace(/\.json$/, ".so"), "test-driver");
  const { loadModel } = require("@vkstrata/model") as typeof import("@vkstrata/model");
  return (build = { libraryPath, vk: loadModel({ registry: bindings().registry, supplements: true }) });
}

export function testDriverModule(): typeof import("../driver") {
  return require("../driver") as typeof import("../driver");
}
