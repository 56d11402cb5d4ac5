import { RECORD_KINDS } from "../schema";
import type { FieldSchema, MessageSchema } from "../schema-language";
import { isEnum, isMessage, namedTypes } from "../schema-types";

const MARKER = "<!-- From here on, `npm run docs -w @vkstrata/protocol` writes this page from the schema. -->";

/** Replaces the end of docs/capture-format.md with a table for each message of the schema. */
export function withRecordTables(page: string): string {
  const [prose = ""] = page.split(MARKER);
  const sections = namedTypes().filter(isMessage).map(describeMessage);
  return `${[prose + MARKER, ...sections].join("\n\n")}\n`;
}

function describeMessage(message: MessageSchema): string {
  const kind = Object.entries(RECORD_KINDS).find(([, { type }]) => type === message);
  const rows = Object.entries(message.fields).map(([name, field]) => [
    `\`${name}\``,
    `${field.number}`,
    describeType(field),
    describeField(field),
  ]);
  return [
    kind ? `### \`${kind[0]}\` (kind ${kind[1].number})` : `#### ${message.name}`,
    "",
    message.doc,
    "",
    ...[["Field", "No.", "Type", "Meaning"], ["-", "-", "-", "-"], ...rows].map(
      (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`,
    ),
  ].join("\n");
}

function describeType({ type, shape }: FieldSchema): string {
  const name = typeof type === "string" ? type : isEnum(type) ? "enum" : type.name;
  return { optional: "optional ", repeated: "list of ", map: "map of ", plain: "" }[shape ?? "plain"] + name;
}

function describeField({ type, doc }: FieldSchema): string {
  return isEnum(type) ? `${doc} From 0: ${type.values.map((value) => `\`${value}\``).join(", ")}.` : doc;
}
