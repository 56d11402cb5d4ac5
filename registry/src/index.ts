export { cacheDirectory } from "./cache-directory";
export { findRegistry, type RegistryLocation } from "./find-registry";
export { decodeText, readText } from "./text";
export { UserError } from "./user-error";
export { didYouMean } from "./spelling";
export { supplements, type Supplement, type SupplementMember, type SupplementStruct } from "./supplements";
export type { Condition, Erratum } from "./errata";
export { NEVER } from "./errata/condition";

// Every command loads this package and few need the errata, so they are loaded on first use.
export declare const errata: typeof import("./errata").errata;
Object.defineProperty(exports, "errata", {
  enumerable: true,
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- see above
  get: () => (require("./errata") as typeof import("./errata")).errata,
});
