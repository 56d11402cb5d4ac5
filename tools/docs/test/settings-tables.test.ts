import { settingsPages } from "../settings-tables";

/** Prettier pads tables. */
const words = (text) => text.replace(/-{3,}/g, "---").replace(/ +/g, " ");

test("each layer's page shows its settings as generated; `npm run docs` updates them", () => {
  const pages = settingsPages();
  expect(pages.map(({ path }) => path)).toContainEqual(expect.stringMatching(/timeline\.md$/));
  for (const { text, updated } of pages) expect(words(text)).toBe(words(updated));
});
