import { join } from "node:path";
import { defaultBuildDirectory } from "@vkstrata/builder";
import { CHECKOUT } from "./support/scratch";

afterEach(() => jest.restoreAllMocks());

test.each([
  [undefined, undefined, join(CHECKOUT, "build/release")],
  ["", "address", join(CHECKOUT, "build/asan")],
  ["/chosen", undefined, "/chosen"],
  ["/chosen", "address", "/chosen/asan"],
  ["/chosen/", "thread", "/chosen/tsan"],
] as const)("with VKSTRATA_BUILD_DIR=%s and the sanitizer %s, the build folder is %s", (chosen, sanitize, folder) => {
  jest.replaceProperty(process, "env", { VKSTRATA_BUILD_DIR: chosen });
  expect(defaultBuildDirectory(sanitize)).toBe(folder);
});
