// An input of nx's cache: the cross compiler and the libraries that a build for the named target would use.
const { execFileSync } = require("node:child_process");
const { crossDefinitions, TARGETS } = require("@vkstrata/builder");

for (const target of TARGETS.filter((name) => name === process.argv[2])) {
  try {
    const definitions = crossDefinitions(target);
    console.log(definitions, execFileSync(definitions.CMAKE_CXX_COMPILER ?? "", ["--version"], { encoding: "utf8" }));
  } catch {
    // The task then misses the cache, and says what is wrong.
    console.log("no toolchain");
  }
}
