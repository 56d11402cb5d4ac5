import { frameBoundary } from "./frame-boundary";
import { layerSettings } from "./layer-settings";
import type { Supplement } from "./supplement";

export type { Supplement, SupplementMember, SupplementStruct } from "./supplement";

export const supplements: readonly Supplement[] = [frameBoundary, layerSettings];
