// `npm run docs`: puts each layer's generated references, of settings and of checks, under the markers that name them.
const { readdirSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { buildPaths } = require("@vkstrata/builder");
const { CHECKOUT, run } = require("../setup/shell");

const SECTION = /<!-- (settings|checks):([\w-]+) -->\n(?:[^]*?<!-- \/\1 -->\n)?/g;

/** @returns {{ path: string, text: string, updated: string }[]} The pages that have such a marker. */
function settingsPages() {
  const folder = join(CHECKOUT, "docs");
  return readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => ({ path: join(folder, name), text: readFileSync(join(folder, name), "utf8") }))
    .filter(({ text }) => text.search(SECTION) >= 0)
    .map((page) => ({
      ...page,
      updated: page.text.replace(SECTION, (_, kind, layer) => section(String(kind), String(layer))),
    }));
}

/**
 * @param {string} kind
 * @param {string} layer
 */
function section(kind, layer) {
  const table = readFileSync(join(buildPaths().generated(layer), `${kind}.md`), "utf8");
  return `<!-- ${kind}:${layer} -->\n\n${table}\n<!-- /${kind} -->\n`;
}

if (require.main === module) {
  const pages = settingsPages();
  for (const { path, updated } of pages) writeFileSync(path, updated);
  run(["prettier", "--write", ...pages.map(({ path }) => path)]);
}

module.exports = { settingsPages };
