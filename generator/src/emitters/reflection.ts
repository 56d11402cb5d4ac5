import type { VulkanObject } from "@vkstrata/model";
import { StringPool } from "../c/string-pool";
import type { Emitter } from "../emitter";
import { reflect, type Field, type StructDescription } from "../reflection";
import { FieldRows } from "../reflection/field-rows";
import { renderFiles } from "./render-files";
import { renderTemplate } from "../template";

/** The tables behind vk/reflection.h and vk/deep_copy.h, which describe every struct and every command's parameters. */
export const reflection: Emitter = {
  name: "reflection",
  emit({ vk }) {
    const { structs: byName, conditionFunctions } = reflect(vk);
    const structs = [...byName.values()];
    const rows = new FieldRows(vk);
    // A deep copy needs only a fifth of the fields, so those have a table of their own, which is quicker to walk.
    const tables = [
      { path: "vk/all_fields.cpp", table: "All", ...fieldTable(structs, rows, ({ fields }) => fields) },
      { path: "vk/pointer_fields.cpp", table: "Pointer", ...fieldTable(structs, rows, (s) => s.pointerFields) },
    ];
    return [
      ...renderFiles(["vk/parameters.h"], { commands: parameterStructs(vk) }),
      ...renderFiles(["vk/struct_ids.h"], { structs }),
      ...renderFiles(["vk/conditions.h"], { functions: conditionFunctions }),
      ...renderFiles(["vk/field_rules.cpp"], { conditions: rows.conditions, lengths: rows.lengths }),
      ...renderFiles(["vk/field_names.cpp"], nameTable(structs)),
      ...tables.map((table) => ({ path: table.path, text: renderTemplate("vk/field_table.cpp.hbs", table) })),
    ];
  },
};

function fieldTable(all: StructDescription[], rows: FieldRows, select: (struct: StructDescription) => Field[]): object {
  let count = 0;
  const structs = all.map((struct) => {
    const fields = select(struct).map((field) => rows.of(struct, field));
    const first = count;
    count += fields.length;
    return { cType: struct.cType, first, fields };
  });
  return { structs };
}

function nameTable(all: StructDescription[]): object {
  const pool = new StringPool();
  const structs = all.map(({ name, fields }) => ({
    name,
    nameOffset: pool.add(name),
    fieldOffsets: fields.map((field) => pool.add(field.name)),
  }));
  return { structs, names: pool.strings };
}

function parameterStructs(vk: VulkanObject): object[] {
  return Object.values(vk.commands)
    .filter(({ alias }) => alias === null)
    .map(({ name, aliases, params }) => ({
      name,
      aliases,
      params: params.map((param) => ({ ...param, isArray: param.fixedSizeArray.length > 0 })),
    }));
}
