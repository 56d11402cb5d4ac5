import { join } from "node:path";
import { reflect, renderTemplate, type Emitter } from "@vkstrata/generator";
import { findSteps } from "./steps";

/** What an update template's data holds, by the first pattern that fits the descriptor type's name. */
const DESCRIPTOR_DATA: [RegExp, string][] = [
  [/^SAMPLER$/, "Sampler"],
  [/^INLINE_UNIFORM_BLOCK/, "Bytes"],
  [/^PARTITIONED_ACCELERATION_STRUCTURE/, "Address"],
  [/TEXEL_BUFFER|^ACCELERATION_STRUCTURE|^TENSOR/, "Handle"],
  [/BUFFER/, "BufferInfo"],
  [/IMAGE|ATTACHMENT/, "ImageInfo"],
];

/** The definitions behind src/steps.h. */
export const stepTables: Emitter = {
  name: "unwrap-tables",
  emit({ vk, projectDirectory }) {
    const stepsByName = findSteps(vk);
    let count = 0;
    const structs = [...reflect(vk).structs.values()].map(({ name, fields }) => {
      const steps = (stepsByName.get(name) ?? []).map(({ kind, field, sibling }) => ({
        kind,
        path: `${name}.${field.name}`,
        field: fields.indexOf(field),
        sibling: sibling ? fields.indexOf(sibling) : 0,
      }));
      const first = count;
      count += steps.length;
      return { first, steps };
    });
    const descriptorTypes = (vk.enums.VkDescriptorType?.fields ?? []).flatMap(({ name }) => {
      const data = DESCRIPTOR_DATA.find(([pattern]) => pattern.test(name.replace("VK_DESCRIPTOR_TYPE_", "")))?.[1];
      return data ? { name, data } : [];
    });
    const objectTypes = Object.values(vk.handles).flatMap(({ dispatchable, type }) => (dispatchable ? [] : type));
    const template = join(projectDirectory, "emitters/templates/steps.cpp.hbs");
    return [{ path: "steps.cpp", text: renderTemplate(template, { structs, count, descriptorTypes, objectTypes }) }];
  },
};
