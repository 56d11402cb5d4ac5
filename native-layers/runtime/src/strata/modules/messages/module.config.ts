import { defineModule } from "@vkstrata/generator";

/** Carries a layer's findings to the program's callbacks, the log and the capture. Its keys are those of Khronos' layer. */
export default defineModule({
  name: "messages",
  position: "outer",
  uses: ["labels", "names"],
  includes: ["strata/modules/messages/message.h"],
  hooks: [
    "vkCreateInstance",
    "vkDestroyInstance",
    "vkCreateDebugUtilsMessengerEXT",
    "vkDestroyDebugUtilsMessengerEXT",
    "vkCreateDebugReportCallbackEXT",
    "vkDestroyDebugReportCallbackEXT",
    "vkBeginCommandBuffer",
    "onFrameEnd",
    "onHostRequest",
  ],
  settings: {
    debug_action: {
      type: "choices",
      choices: ["log", "break", "none"],
      spellings: {
        VK_DBG_LAYER_ACTION_LOG_MSG: "log",
        VK_DBG_LAYER_ACTION_DEFAULT: "log",
        VK_DBG_LAYER_ACTION_BREAK: "break",
        VK_DBG_LAYER_ACTION_IGNORE: "none",
        VK_DBG_LAYER_ACTION_CALLBACK: "none",
        VK_DBG_LAYER_ACTION_DEBUG_OUTPUT: "none",
      },
      default: ["log"],
      description: "What a message does besides reaching callbacks and the capture. `break` raises SIGTRAP.",
      replaces: { key: "debug_action" },
    },
    log_filename: {
      type: "file",
      default: "stderr",
      description: "`stderr`, `stdout`, or a file, which is emptied once for each run.",
      replaces: { key: "log_filename" },
    },
    report_flags: {
      type: "choices",
      choices: ["error", "warning", "performance", "info"],
      spellings: { warn: "warning", perf: "performance", debug: "info", verbose: "info" },
      default: ["error", "warning", "performance", "info"],
      description: "The severities that `debug_action` applies to.",
      replaces: { key: "report_flags" },
    },
    message_id_filter: {
      type: "texts",
      default: [],
      description: "IDs to mute everywhere: names, patterns with `*` and `?`, or message ID numbers.",
      replaces: { key: "message_id_filter", variable: "VK_LAYER_MESSAGE_ID_FILTER" },
    },
    muted_labels: {
      type: "texts",
      default: [],
      description: "Labels under which every message is muted: names, or patterns with `*` and `?`.",
    },
    duplicate_message_limit: {
      type: "integer",
      min: 0,
      default: 5,
      description: "How many messages of one ID are shown. The rest are counted. 0 shows all.",
      replaces: { key: "duplicate_message_limit", variable: "VK_LAYER_DUPLICATE_MESSAGE_LIMIT" },
    },
    enable_message_limit: {
      type: "boolean",
      default: true,
      description: "Whether `duplicate_message_limit` applies.",
      replaces: { key: "enable_message_limit" },
    },
  },
});
