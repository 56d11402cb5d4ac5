import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withRecordTables } from "./record-tables";

const page = join(__dirname, "../../../../docs/capture-format.md");
writeFileSync(page, withRecordTables(readFileSync(page, "utf8")));
