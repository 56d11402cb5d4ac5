import { join } from "node:path";
import { featureNames, OPTIONAL_IN_CORE, renderTemplate, extensionId, type Emitter } from "@vkstrata/generator";
import type { Format } from "@vkstrata/model";

function formatRow(format: Format, classes: string[]): object {
  const { components, planes, chroma, blockExtent } = format;
  const bitsOf = (type: string): number => Number(components.find((each) => each.type === type)?.bits ?? 0);
  const colors = components.filter(({ type }) => !"DS".includes(type));
  const allColors = (numeric: string): boolean =>
    colors.length > 0 && colors.every((each) => each.numericFormat === numeric);
  return {
    ...format,
    compatibilityClass: classes.indexOf(format.className) + 1,
    block: [0, 1, 2].map((axis) => blockExtent[axis] ?? 1).join(", "),
    componentCount: components.length,
    depthBits: bitsOf("D"),
    stencilBits: bitsOf("S"),
    planeCount: Math.max(planes.length, 1),
    chromaDivisors: `${chroma === "420" || chroma === "422" ? 2 : 1}, ${chroma === "420" ? 2 : 1}`,
    isColor: colors.length > 0,
    isCompressed: format.compressed !== null,
    isYcbcr: chroma !== null || planes.length > 0 || /^VK_FORMAT_R1[024]X\dG1.*A1/.test(format.name),
    isSint: allColors("SINT"),
    isUint: allColors("UINT"),
  };
}

/** The features and the formats of a release, as rules ask about them. */
export const ruleTables: Emitter = {
  name: "rule-tables",
  emit({ vk, projectDirectory }) {
    const formats = Object.values(vk.formats);
    const classes = [...new Set(formats.map(({ className }) => className))];
    const features = featureNames(vk);
    const data = {
      features,
      formats: formats.map((format) => formatRow(format, classes)),
      implied: Object.entries(OPTIONAL_IN_CORE).flatMap(([extension, fields]) =>
        fields
          .filter(({ member }) => features.includes(member))
          .map(({ member }) => ({ extension: extensionId(extension), member })),
      ),
      latestVersion: Object.values(vk.versions).at(-1)?.nameApi,
    };
    return ["rule_tables.h", "rule_tables.cpp"].map((file) => ({
      path: `modules/${file}`,
      text: renderTemplate(join(projectDirectory, `src/strata/modules/rules/${file}.hbs`), data),
    }));
  },
};
