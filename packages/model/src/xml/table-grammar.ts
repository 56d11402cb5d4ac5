import * as is from "./attributes";
import { element, textElement } from "./grammar";

const format = element(
  {
    name: is.identifier,
    class: is.text,
    blockSize: is.count,
    texelsPerBlock: is.count,
    blockExtent: is.optionalText,
    packed: is.optionalCount,
    compressed: is.optionalText,
    chroma: is.optionalText,
  },
  {
    component: element({ name: is.text, bits: is.text, numericFormat: is.text, planeIndex: is.optionalCount }, {}),
    plane: element({ index: is.count, widthDivisor: is.count, heightDivisor: is.count, compatible: is.identifier }, {}),
    spirvimageformat: element({ name: is.text }, {}),
  },
);

const spirv = element(
  { name: is.identifier },
  {
    enable: element(
      {
        version: is.optionalText,
        extension: is.optionalText,
        struct: is.optionalText,
        feature: is.optionalText,
        requires: is.optionalText,
        property: is.optionalText,
        member: is.optionalText,
        value: is.optionalText,
        alias: is.optionalText,
      },
      {},
    ),
  },
);

const syncFlag = element(
  { name: is.identifier, alias: is.optionalIdentifier },
  {
    syncsupport: element({ queues: is.optionalText, stage: is.optionalText }, {}),
    syncequivalent: element({ stage: is.optionalText, access: is.optionalText }, {}),
  },
);

const syncpipeline = element(
  { name: is.text, depends: is.optionalText },
  { syncpipelinestage: textElement({ order: is.optionalText, before: is.optionalText, after: is.optionalText }, {}) },
);

const struct = element({ struct: is.identifier }, {});

const videocodec = element(
  { name: is.text, extend: is.optionalText, value: is.optionalText },
  {
    videocapabilities: struct,
    videoprofiles: element(
      { struct: is.identifier },
      {
        videoprofilemember: element(
          { name: is.identifier },
          { videoprofile: element({ name: is.text, value: is.text }, {}) },
        ),
      },
    ),
    videoformat: element(
      { name: is.optionalText, extend: is.optionalText, usage: is.optionalText },
      {
        videorequirecapabilities: element({ struct: is.identifier, member: is.identifier, value: is.text }, {}),
        videoformatproperties: struct,
      },
    ),
  },
);

/** The sections of vk.xml that describe the API without declaring anything. */
export const tableRules = {
  formats: element({}, { format }),
  spirvextensions: element({}, { spirvextension: spirv }),
  spirvcapabilities: element({}, { spirvcapability: spirv }),
  sync: element({}, { syncstage: syncFlag, syncaccess: syncFlag, syncpipeline }),
  videocodecs: element({}, { videocodec }),
};
