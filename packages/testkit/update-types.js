// Puts the generated types where the compiler and editors look for them. Running tests does not need them.
const { existsSync, mkdirSync, readFileSync, writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { buildPaths, generateProjects } = require("@vkstrata/builder");

const PROJECT = "test-worker";
const TARGET = join(__dirname, "src/generated/vulkan.ts");

async function updateTypes() {
  await generateProjects({ projects: [PROJECT] });
  const text = readFileSync(join(buildPaths().generated(PROJECT), "vulkan.ts"), "utf8");
  if (existsSync(TARGET) && readFileSync(TARGET, "utf8") === text) return;
  mkdirSync(dirname(TARGET), { recursive: true });
  writeFileSync(TARGET, text);
}

updateTypes().catch((/** @type {unknown} */ error) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
