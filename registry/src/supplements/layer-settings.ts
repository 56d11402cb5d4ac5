import type { Supplement } from "./supplement";

const SETTING_TYPES = ["BOOL32", "INT32", "INT64", "UINT32", "UINT64", "FLOAT32", "FLOAT64", "STRING"];

/** Lets a program configure layers when it creates its instance. */
export const layerSettings: Supplement = {
  name: "VK_EXT_layer_settings",
  number: 497,
  revision: 2,
  type: "instance",
  enums: { VkLayerSettingTypeEXT: SETTING_TYPES.map((type) => `VK_LAYER_SETTING_TYPE_${type}_EXT`) },
  structs: [
    {
      name: "VkLayerSettingsCreateInfoEXT",
      chain: {
        sType: "VK_STRUCTURE_TYPE_LAYER_SETTINGS_CREATE_INFO_EXT",
        offset: 0,
        extends: ["VkInstanceCreateInfo"],
        allowDuplicate: true,
      },
      members: [
        { declaration: "uint32_t settingCount", optional: true },
        { declaration: "const VkLayerSettingEXT* pSettings", length: "settingCount" },
      ],
    },
    {
      name: "VkLayerSettingEXT",
      members: [
        { declaration: "const char* pLayerName", length: "null-terminated" },
        { declaration: "const char* pSettingName", length: "null-terminated" },
        { declaration: "VkLayerSettingTypeEXT type" },
        { declaration: "uint32_t valueCount", optional: true },
        { declaration: "const void* pValues", length: "valueCount", noAutoValidity: true },
      ],
    },
  ],
};
