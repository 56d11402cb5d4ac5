// Finds the relative links of Markdown pages that lead nowhere.
const { existsSync, readFileSync } = require("node:fs");
const { dirname, resolve } = require("node:path");

/** @param {string} file */
const proseOf = (file) => readFileSync(file, "utf8").replace(/^ *(`{3,})[^]*?^ *\1/gm, "");

/**
 * The anchors that GitHub gives a page's headings.
 * @param {string} file
 */
function anchorsOf(file) {
  const slugs = [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading = ""]) =>
    heading
      .replace(/\]\([^)]*\)/g, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/**
 * @param {string} file
 * @returns {string[]} The targets, as written, whose file or anchor is missing.
 */
function brokenLinks(file) {
  const prose = proseOf(file).replace(/`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\(([^)\s]+)/g)].map(([, target = ""]) => target);
  return targets.filter((target) => {
    if (/^[a-z]+:/.test(target)) return false;
    const [path, anchor] = target.split("#");
    const linked = path ? resolve(dirname(file), decodeURIComponent(path)) : file;
    return (
      !existsSync(linked) || (anchor !== undefined && linked.endsWith(".md") && !anchorsOf(linked).includes(anchor))
    );
  });
}

module.exports = { brokenLinks };
