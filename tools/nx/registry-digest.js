// An input of nx's cache: the content of whichever registry the generator would find.
const { registryDigest } = require("@vkstrata/builder");
const { findRegistry } = require("@vkstrata/registry");

try {
  console.log(registryDigest(findRegistry()));
} catch {
  // The task then misses the cache, and says what is wrong.
  console.log("no registry");
}
