// Debian's arm64 loader, lavapipe and SPIRV-Tools, unpacked into a folder. apt gets lists and a cache of its own, so
// the machine's packages and architectures stay as they are.
const { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { CHECKOUT, ScriptError, hasProgram, run } = require("../setup/shell");

const ARM64_ROOT = join(CHECKOUT, "build/arm64-root");
const PACKAGES = ["libvulkan1", "mesa-vulkan-drivers", "spirv-tools"];

function fetchArm64Root() {
  const finished = join(ARM64_ROOT, PACKAGES.join("+"));
  if (existsSync(finished)) return;
  if (!hasProgram("apt-get")) throw new ScriptError("The arm64 loader and driver come from Debian, through apt-get.");

  const apt = join(ARM64_ROOT, "apt");
  rmSync(ARM64_ROOT, { recursive: true, force: true });
  for (const folder of ["lists", "archives"]) mkdirSync(join(apt, folder, "partial"), { recursive: true });
  writeFileSync(join(apt, "status"), "");
  const options = Object.entries({
    "APT::Architecture": "arm64",
    "APT::Architectures": "arm64",
    "Dir::State": apt,
    "Dir::State::status": join(apt, "status"),
    "Dir::Cache": apt,
  }).flatMap(([name, value]) => ["-o", `${name}=${value}`]);

  console.error(`Unpacking arm64 packages into ${ARM64_ROOT}: ${PACKAGES.join(" ")}`);
  try {
    run(["apt-get", "-qq", ...options, "update"]);
  } catch {
    console.error("apt-get update failed. Trying with the package lists that it got.");
  }
  run(["apt-get", "-qq", ...options, "install", "--yes", "--download-only", "--no-install-recommends", ...PACKAGES]);
  for (const name of readdirSync(join(apt, "archives")).filter((file) => file.endsWith(".deb"))) {
    run(["dpkg-deb", "--extract", join(apt, "archives", name), ARM64_ROOT]);
  }
  rmSync(apt, { recursive: true });
  writeFileSync(finished, "");
}

module.exports = { ARM64_ROOT, fetchArm64Root };
