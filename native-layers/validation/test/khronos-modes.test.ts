import { startApp, VK } from "@vkstrata/testkit";

const PREFIX = "VK_VALIDATION_FEATURE_ENABLE_";

function warnings(options, instanceOptions = {}) {
  const app = startApp({ layers: ["validation"], ...options });
  app.createInstance(instanceOptions);
  app.createInstance(instanceOptions);
  return app.stderr.split("\n").filter((line) => line.includes("asks for"));
}

test("a program can turn VK_EXT_validation_features on, and hears once of a mode that is missing", () => {
  const pEnabledValidationFeatures = [VK.VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT];
  const pNext = [{ $type: "VkValidationFeaturesEXT", pEnabledValidationFeatures }];
  expect(warnings({}, { extensions: ["VK_EXT_validation_features"], pNext })).toEqual([
    expect.stringContaining("VkValidationFeaturesEXT asks for synchronization validation, which no layer"),
  ]);
});

test("a settings file hears of the modes that it turns on, and of no others", () => {
  const settingsFile = [
    `khronos_validation.enables = ${PREFIX}GPU_ASSISTED_RESERVE_BINDING_SLOT_EXT,${PREFIX}BEST_PRACTICES_EXT`,
    "khronos_validation.Validate_Sync = TRUE",
    "khronos_validation.printf_enable = false",
  ].join("\r\n");
  expect(warnings({ files: { "vk_layer_settings.txt": settingsFile } })).toEqual([
    expect.stringMatching(/line 2 asks for synchronization validation/),
    expect.stringMatching(/line 1 asks for best practices, .* best-practice/),
  ]);
});

test.each(["validate_sync = yes", 'validate_sync = "true"', "validate-sync = On"])(
  "%s reads like any setting",
  (line) => {
    expect(warnings({ files: { "vk_layer_settings.txt": `khronos_validation.${line}` } })).toEqual([
      expect.stringMatching(/line 1 asks for synchronization validation/),
    ]);
  },
);

test("VK_EXT_layer_settings hears of them too", () => {
  const pSettings = [
    {
      pLayerName: "VK_LAYER_KHRONOS_validation",
      pSettingName: "printf_enable",
      type: VK.LAYER_SETTING_TYPE_BOOL32_EXT,
      valueCount: 1,
      pValues: new Uint32Array([1]),
    },
  ];
  expect(warnings({}, { pNext: [{ $type: "VkLayerSettingsCreateInfoEXT", pSettings }] })).toEqual([
    expect.stringContaining("VkLayerSettingsCreateInfoEXT asks for debug printf"),
  ]);
});

test("so does VK_LAYER_ENABLES", () => {
  expect(warnings({ env: { VK_LAYER_ENABLES: `${PREFIX}GPU_ASSISTED_EXT` } })).toEqual([
    expect.stringMatching(/VK_LAYER_ENABLES asks for GPU-assisted .* shader-check/),
  ]);
});
