import { readdirSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, scratchFolder } from "../../../packages/builder/test/support/scratch";
import { brokenLinks } from "../links";

test("every relative link and anchor of the README and the docs resolves", () => {
  const docs = readdirSync(join(CHECKOUT, "docs")).filter((name) => name.endsWith(".md"));
  const pages = ["README.md", ...docs.map((name) => `docs/${name}`)];
  expect(pages.flatMap((page) => brokenLinks(join(CHECKOUT, page)).map((link) => `${page}: ${link}`))).toEqual([]);
});

test("a missing file or anchor is found, and code is not taken for a link or a heading", () => {
  const folder = scratchFolder({
    "a.md": `# A
[1](b.md#the-gen-command) [2](b.md#twice-1) [3](#a) [4](https://example.com) \`[5](code)\`
[6](c.md) [7](b.md#comment) ![8](c.png) [a
wrapped one](#b)`,
    "b.md": "## The `gen` command\n## Twice\n## Twice\n```sh\n# comment\n```\n",
  });
  expect(brokenLinks(join(folder, "a.md"))).toEqual(["c.md", "b.md#comment", "c.png", "#b"]);
});
