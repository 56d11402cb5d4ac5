import { readFileSync } from "node:fs";
import { join } from "node:path";
import { RECORD_KINDS } from "../src";
import { withRecordTables } from "../src/docs/record-tables";
import { isMessage, namedTypes } from "../src/schema-types";

const messages = [{ name: "Record", fields: RECORD_KINDS }, ...namedTypes().filter(isMessage)];

test.each(messages)("$name uses each number once, and plain names that the reader does not", ({ fields }) => {
  const numbers = Object.values(fields).map(({ number }) => number);
  expect(new Set(numbers).size).toBe(numbers.length);
  for (const name of Object.keys(fields)) expect(name).toMatch(/^[a-z]\w*$/);
  expect(Object.keys(fields)).not.toContain("unknownFields");
});

test("no kind is called unknown, and no record has a field called kind", () => {
  expect(Object.keys(RECORD_KINDS)).not.toContain("unknown");
  expect(Object.values(RECORD_KINDS).flatMap(({ type }) => Object.keys(type.fields))).not.toContain("kind");
});

test("docs/capture-format.md matches the schema (if not: npm run docs -w @vkstrata/protocol)", () => {
  const page = readFileSync(join(__dirname, "../../../docs/capture-format.md"), "utf8");
  const withoutPadding = (text: string) => text.replace(/ +/g, " ").replace(/-+/g, "-").replaceAll("\\", "");
  expect(withoutPadding(page)).toBe(withoutPadding(withRecordTables(page)));
});
