import { join } from "node:path";
import { renderTemplate, type Emitter } from "@vkstrata/generator";
import { RECORD_KINDS, type EnumSchema, type FieldSchema, type MessageSchema } from "@vkstrata/protocol";

function typesBehind({ type }: FieldSchema): (EnumSchema | MessageSchema)[] {
  if (typeof type === "string") return [];
  return "fields" in type ? [...Object.values(type.fields).flatMap(typesBehind), type] : [type];
}

/** Lets C++ walk a crash record by name, so that the YAML file and the record have one schema. */
export const crashFields: Emitter = {
  name: "crash-fields",
  emit({ projectDirectory }) {
    const types = [...new Set(typesBehind(RECORD_KINDS.crash))];
    const messages = types
      .filter((type) => "fields" in type)
      .map(({ name, fields }) => ({
        name,
        fields: Object.entries(fields).map(([key, { type }]) => ({ key, isHandle: type === "handle" })),
      }));
    const enums = types.filter((type) => "values" in type);
    const template = join(projectDirectory, "emitters/crash_fields.h.hbs");
    return [{ path: "crash_fields.h", text: renderTemplate(template, { messages, enums }) }];
  },
};
