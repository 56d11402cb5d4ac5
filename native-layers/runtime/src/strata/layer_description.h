#pragma once

#include <span>

#include "dispatch/commands.h"
#include "strata/settings/setting_spec.h"

namespace strata {

/// A VkBool32 in a feature struct.
struct FeatureField {
  VkStructureType structure;
  uint32_t offset;
};

struct NeededFeature {
  const char* name;
  /// The version, or else the extension, that brings the feature's own struct.
  uint32_t version;
  Extension extension;
  /// Everywhere that a program can list it, its own struct first.
  std::span<const FeatureField> fields;
};

struct NeededExtension {
  Extension extension;
  /// What must be true beside it, in those of these structs that the program lists.
  std::span<const FeatureField> impliedFeatures;
};

struct ProvidedExtension {
  Extension extension;
  /// Its structs that can be chained to others.
  std::span<const VkStructureType> structures;
  std::span<const FeatureField> features;
};

/// What layer.config.ts declares, for the runtime.
struct LayerDescription {
  const char* name;
  const char* vulkanName;
  const char* description;
  const char* registryRelease;
  uint32_t apiVersion;
  VkFlags toolPurposes;
  bool catchesAbsentCore;
  SettingsSchema settings;
  std::span<const NeededExtension> neededExtensions;
  std::span<const NeededFeature> neededFeatures;
  std::span<const ProvidedExtension> providedExtensions;

  bool provides(Extension extension) const {
    for (const ProvidedExtension& provided : providedExtensions) {
      if (provided.extension == extension) return true;
    }
    return false;
  }
};

// Each layer's generated code defines these two.
extern const LayerDescription kLayer;
/// Null if the layer does not hook the command.
PFN_vkVoidFunction findEntryPoint(Command command);

}  // namespace strata
