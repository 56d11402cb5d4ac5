// `npm run test:ports`: cross-compiles the layers, and runs them under Wine and qemu-user. Arguments go to jest.
const { join } = require("node:path");
const { setUp } = require("../setup/set-up");
const { main, run } = require("../setup/shell");
const { ARM64_ROOT, fetchArm64Root } = require("./arm64-root");

main(() => {
  setUp("ports");
  fetchArm64Root();
  run(["vkstrata", "build", "demo"]);
  run(["nx", "run", "build-windows-x64"]);
  run(["nx", "run", "build-linux-arm64"], { VKSTRATA_TARGET_PREFIX: join(ARM64_ROOT, "usr") });
  // Wine's Vulkan needs a display.
  const jest = ["jest", "--runInBand", "--testMatch=**/tools/ports/test/*.smoke.ts", ...process.argv.slice(2)];
  run(["xvfb-run", "--auto-servernum", ...jest]);
});
