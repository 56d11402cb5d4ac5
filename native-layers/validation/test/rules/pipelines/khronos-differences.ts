import { area, type CaseOptions } from "../area";

/** Why Khronos' layer of the same release does not give these numbers. */
const REASONS = {
  "it does not check that": `
    00695 00696 00697 00708 00712 00718 00722 00732 00733 00738 00739 00740 00781 01565 02688 04727 06049
    06050 06172 06174 06175 06176 06573 06611 06623 06628 06896 06905 07616 07617`,
  "it does not check that when the module is made": "01090 01091 04146 04147",
  "it lets the call through, and the driver crashes": "00751 00758 04892",
  "it reports this under an ID that the specification lacks": "00742 01085 01087 01088 01089 04889",
  "it reports this under another ID": "00706 01086 02713 04130 04740 06653 06716 06718 07468 07718",
};

const reasonFor = (ids: string | string[]) =>
  Object.entries(REASONS).find(([, numbers]) => numbers.includes([ids].flat()[0].slice(-5)))?.[0];

/** An area whose cases know those reasons, by the number of their first ID. */
export function areaWithDifferences(files: string[], defaults?: CaseOptions): ReturnType<typeof area> {
  const { breaks, allows } = area(files, defaults);
  return {
    allows,
    breaks(ids, ...args) {
      const [options, body] = args.length === 2 ? args : [{}, args[0]];
      breaks(ids, { khronosDiffers: reasonFor(ids), ...options }, body);
    },
  };
}
