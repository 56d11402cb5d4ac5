import { RECORD_KINDS } from "./schema";
import type { EnumSchema, FieldSchema, MessageSchema } from "./schema-language";

type FieldType = FieldSchema["type"];

export function isEnum(type: FieldType): type is EnumSchema {
  return typeof type !== "string" && "values" in type;
}

export function isMessage(type: FieldType): type is MessageSchema {
  return typeof type !== "string" && "fields" in type;
}

/** Every message and enum of the schema, once: each kind of record, followed by what it is the first to use. */
export function namedTypes(...others: MessageSchema[]): (EnumSchema | MessageSchema)[] {
  const found = new Set<EnumSchema | MessageSchema>();
  const visit = ({ type }: Pick<FieldSchema, "type">): void => {
    if (typeof type === "string" || found.has(type)) return;
    found.add(type);
    if (isMessage(type)) Object.values(type.fields).forEach(visit);
  };
  Object.values(RECORD_KINDS).forEach(visit);
  for (const type of others) visit({ type });
  return [...found];
}
