import * as is from "./attributes";
import { element, textElement, type Element } from "./grammar";
import { tableRules } from "./table-grammar";

const plain = textElement({}, {});
const cText = { type: plain, name: textElement({ alias: is.optionalText }, {}), enum: plain, comment: plain };

/** A member, a parameter, or the result and name of a function. */
const declaration = textElement(
  {
    len: is.optionalText,
    altlen: is.optionalText,
    optional: is.optionalBooleans,
    noautovalidity: is.optionalBoolean,
    externsync: is.optionalText,
    objecttype: is.optionalIdentifier,
    stride: is.optionalIdentifier,
    validstructs: is.optionalText,
    selector: is.optionalIdentifier,
    selection: is.optionalText,
    values: is.optionalText,
    limittype: is.optionalText,
    deprecated: is.optionalText,
    featurelink: is.optionalText,
    flagsextend: is.optionalIdentifier,
    flagsextendmember: is.optionalIdentifier,
    alias: is.optionalText,
  },
  cText,
);

const type = textElement(
  {
    name: is.optionalText,
    category: is.optionalText,
    alias: is.optionalIdentifier,
    requires: is.optionalText,
    bitvalues: is.optionalIdentifier,
    parent: is.optionalText,
    objtypeenum: is.optionalIdentifier,
    structextends: is.optionalText,
    returnedonly: is.optionalBoolean,
    allowduplicate: is.optionalBoolean,
    requiredlimittype: is.optionalBoolean,
    deprecated: is.optionalText,
  },
  { ...cText, member: declaration, proto: declaration, param: declaration },
);

const enumerant = element(
  {
    name: is.identifier,
    value: is.optionalText,
    bitpos: is.optionalCount,
    offset: is.optionalCount,
    extnumber: is.optionalCount,
    dir: is.optionalText,
    extends: is.optionalIdentifier,
    alias: is.optionalIdentifier,
    type: is.optionalText,
    protect: is.optionalIdentifier,
    deprecated: is.optionalText,
  },
  {},
);

const enums = element(
  { name: is.text, type: is.optionalText, bitwidth: is.optionalCount },
  { enum: enumerant, unused: element({ start: is.optionalText, end: is.optionalText, vendor: is.optionalText }, {}) },
);

const command = element(
  {
    name: is.optionalIdentifier,
    alias: is.optionalIdentifier,
    successcodes: is.optionalText,
    errorcodes: is.optionalText,
    queues: is.optionalText,
    allownoqueues: is.optionalBoolean,
    tasks: is.optionalText,
    cmdbufferlevel: is.optionalText,
    renderpass: is.optionalText,
    videocoding: is.optionalText,
    conditionalrendering: is.optionalBoolean,
    pipeline: is.optionalText,
    export: is.optionalText,
  },
  { proto: declaration, param: declaration, implicitexternsyncparams: element({}, { param: plain }) },
);

const reference = element({ name: is.text, supersededby: is.optionalText }, {});
const references = {
  type: reference,
  command: reference,
  enum: enumerant,
  feature: element({ name: is.text, struct: is.identifier }, {}),
};
const requirement = element(
  { depends: is.optionalText, feature: is.optionalText, extension: is.optionalText },
  references,
);
const blocks = {
  require: requirement,
  deprecate: element({ explanationlink: is.optionalText }, references),
  remove: element({ reasonlink: is.optionalText }, references),
};

const feature = element(
  {
    name: is.identifier,
    number: is.versionNumber,
    apitype: is.optionalText,
    depends: is.optionalText,
    sortorder: is.optionalInteger,
    protect: is.optionalIdentifier,
  },
  blocks,
);

const extension = element(
  {
    name: is.identifier,
    number: is.optionalCount,
    type: is.optionalText,
    author: is.optionalText,
    contact: is.optionalText,
    supported: is.optionalText,
    ratified: is.optionalText,
    depends: is.optionalText,
    requires: is.optionalText,
    requiresCore: is.optionalVersionNumber,
    platform: is.optionalText,
    protect: is.optionalIdentifier,
    provisional: is.optionalBoolean,
    promotedto: is.optionalText,
    deprecatedby: is.optionalText,
    obsoletedby: is.optionalText,
    specialuse: is.optionalText,
    sortorder: is.optionalInteger,
    nofeatures: is.optionalBoolean,
  },
  blocks,
);

/** Everything that vk.xml and video.xml have held, from release 1.1.130 to 1.4.359. */
export const registry = element(
  {},
  {
    platforms: element({}, { platform: element({ name: is.text, protect: is.identifier }, {}) }),
    tags: element({}, { tag: element({ name: is.identifier, author: is.optionalText, contact: is.optionalText }, {}) }),
    types: element({}, { type }),
    enums,
    commands: element({}, { command }),
    feature,
    extensions: element({}, { extension }),
    ...tableRules,
  },
);

export type RegistryElement = Element<typeof registry>;
export type DeclarationElement = Element<typeof declaration>;
export type TypeElement = Element<typeof type>;
export type EnumerantElement = Element<typeof enumerant>;
export type EnumsElement = Element<typeof enums>;
export type CommandElement = Element<typeof command>;
export type RequirementElement = Element<typeof requirement>;
export type FeatureElement = Element<typeof feature>;
export type ExtensionElement = Element<typeof extension>;
