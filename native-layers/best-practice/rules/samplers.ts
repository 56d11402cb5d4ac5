import { advice, onCreated, settings, should } from "@vkstrata/rules";
import { MOBILE } from "./terms";

const dissimilarWrapping = advice({
  id: "BP-dissimilar-wrapping",
  code: 15,
  only: MOBILE,
  summary: "A sampler's three address modes differ, which keeps it off the texture unit's fast path.",
  fix: "Give U, V and W one mode, even where the image has no such dimension.",
});

const lodClamping = advice({
  id: "BP-sampler-lod-clamping",
  code: 26,
  only: MOBILE,
  summary: "A sampler's minLod is not 0, or its maxLod is below `unclamped_max_lod`.",
  fix: "Use 0 and VK_LOD_CLAMP_NONE, and limit the levels in the image view.",
});

const lodBias = advice({
  id: "BP-sampler-lod-bias",
  code: 27,
  only: MOBILE,
  summary: "A sampler has a level-of-detail bias, which keeps it off the fast path.",
  fix: "Use a mipLodBias of 0.",
});

const borderColor = advice({
  id: "BP-sampler-border-clamp-color",
  code: 28,
  only: MOBILE,
  summary: "A sampler clamps to a border that is not transparent black, which keeps it off the fast path.",
  fix: "Use BORDER_COLOR_FLOAT_TRANSPARENT_BLACK, or clamp to the edge.",
});

const unnormalized = advice({
  id: "BP-sampler-unnormalized-coords",
  code: 29,
  only: MOBILE,
  summary: "A sampler takes unnormalized coordinates, which keeps it off the fast path.",
  fix: "Use normalized coordinates, or texelFetch.",
});

const anisotropy = advice({
  id: "BP-sampler-anisotropy",
  code: 30,
  only: MOBILE,
  summary: "A sampler filters anisotropically, which can take several times the texture reads.",
  fix: "Keep it for the surfaces on which it shows, with a low maxAnisotropy.",
});

onCreated("VkSamplerCreateInfo", (info) => {
  const { addressModeU: u, addressModeV: v, addressModeW: w } = info;
  should(dissimilarWrapping, v === u && w === u);
  should(lodClamping, info.minLod === 0 && info.maxLod >= settings.unclampedMaxLod);
  should(lodBias, info.mipLodBias === 0);
  if ([u, v, w].includes(VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_BORDER))
    should(borderColor, info.borderColor === VK_BORDER_COLOR_FLOAT_TRANSPARENT_BLACK);
  should(unnormalized, !info.unnormalizedCoordinates);
  should(anisotropy, !info.anisotropyEnable);
});
