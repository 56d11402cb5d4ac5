export { findRegistry, type RegistryLocation } from "./find-registry";
export { decodeText, readText } from "./text";
export { UserError } from "./user-error";
export { didYouMean } from "./spelling";
export { supplements, type Supplement, type SupplementMember, type SupplementStruct } from "./supplements";
export { errata, type Condition, type Erratum } from "./errata";
