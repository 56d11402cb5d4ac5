// `npm run docs`: puts each layer's generated settings reference into its page, under the marker that names the layer.
const { readdirSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { buildPaths } = require("@vkstrata/builder");
const { CHECKOUT, run } = require("../setup/shell");

const SECTION = /<!-- settings:([\w-]+) -->\n(?:[^]*?<!-- \/settings -->\n)?/g;

/** @returns {{ path: string, text: string, updated: string }[]} The pages that have such a marker. */
function settingsPages() {
  const folder = join(CHECKOUT, "docs");
  return readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => ({ path: join(folder, name), text: readFileSync(join(folder, name), "utf8") }))
    .filter(({ text }) => text.search(SECTION) >= 0)
    .map((page) => ({ ...page, updated: page.text.replace(SECTION, (_, layer) => section(String(layer))) }));
}

/** @param {string} layer */
function section(layer) {
  const table = readFileSync(join(buildPaths().generated(layer), "settings.md"), "utf8");
  return `<!-- settings:${layer} -->\n\n${table}\n<!-- /settings -->\n`;
}

if (require.main === module) {
  const pages = settingsPages();
  for (const { path, updated } of pages) writeFileSync(path, updated);
  run(["prettier", "--write", ...pages.map(({ path }) => path)]);
}

module.exports = { settingsPages };
