/* eslint-disable @typescript-eslint/no-require-imports -- A command loads only its own code, so that it starts fast. */
import { Command, Option } from "commander";
import { addCaptureCommands } from "./capture-commands";
import { addDeployCommands } from "./deploy-commands";
import { lazy } from "./lazy";
import * as shared from "./options";

const load = {
  build: () => require("./commands/build") as typeof import("./commands/build"),
  coverage: () => require("./commands/coverage") as typeof import("./commands/coverage"),
  env: () => require("./commands/env") as typeof import("./commands/env"),
  gen: () => require("./commands/gen") as typeof import("./commands/gen"),
  model: () => require("./commands/model") as typeof import("./commands/model"),
  new: () => require("./commands/new") as typeof import("./commands/new"),
  run: () => require("./commands/run") as typeof import("./commands/run"),
};

export function createProgram(): Command {
  const program = new Command("vkstrata")
    .description("Vulkan layers generated from vk.xml, and the analysis of what they capture.")
    .version((require("../package.json") as { version: string }).version)
    .enablePositionalOptions()
    .showHelpAfterError("Add --help for the options and examples.")
    .addHelpText("after", shared.examples("vkstrata run --layers timeline -- vkcube --c 30", "vkstrata run --help"));
  addLaunchCommands(program);
  addCaptureCommands(program);
  addBuildCommands(program);
  addDeployCommands(program);
  return program;
}

function addLaunchCommands(program: Command): void {
  program
    .command("run")
    .summary("run a program under layers, then print the summary")
    .description(
      "Runs a program under layers, building them first if needed, then prints the summary on stderr. " +
        "Exits as the program did, unless --fail-on trips.",
    )
    .usage("--layers <a,b> [options] -- <program...>")
    .argument("<program...>", "the program and its arguments")
    .addOption(shared.layersOption())
    .addOption(shared.setOption())
    .addOption(shared.captureFolderOption())
    .option("--fail-on <severity>", "exit with 1 on a finding this bad or worse: error, warning, performance or info")
    .addOption(shared.buildDirOption())
    .passThroughOptions()
    .addHelpText(
      "after",
      shared.examples(
        "vkstrata run --layers timeline -- vkcube --c 30",
        "vkstrata run --layers timeline,./my-layer --out captures --fail-on error -- ./game",
      ),
    )
    .action(lazy(() => load.run().run));

  program
    .command("env")
    .summary("print export lines that turn layers on without the wrapper")
    .description("Prints the export lines that make every Vulkan program in a shell run under the layers.")
    .addOption(shared.layersOption())
    .addOption(shared.setOption())
    .addOption(shared.captureFolderOption())
    .addOption(shared.buildDirOption())
    .addHelpText(
      "after",
      shared.examples(
        'eval "$(vkstrata env --layers timeline --out captures)"',
        "vkcube --c 30",
        "vkstrata summary captures",
      ),
    )
    .action(lazy(() => load.env().env));
}

function addBuildCommands(program: Command): void {
  program
    .command("new")
    .summary("start a layer of your own")
    .description("Writes a small working layer into a new folder, anywhere. Builds never change these files.")
    .argument("<name>", "the layer's name, or a path that ends in it")
    .addHelpText("after", shared.examples("vkstrata new my-layer", "vkstrata run --layers ./my-layer -- vkcube --c 5"))
    .action(lazy(() => load.new().newLayer));

  program
    .command("gen")
    .summary("generate the C++ of layers and the runtime")
    .description(
      "Generates C++ from the registry. Only files that change are rewritten. " +
        "After a change of registry, tells what changed for the layers.",
    )
    .addArgument(shared.projectsArgument())
    .addOption(shared.registryOption())
    .option("--only <emitter>", "run only this emitter")
    .option("--since <dir>", "tell what changed since this registry (default: the one last generated from)")
    .option("--all-changes", "print the whole list of changes")
    .option("--dry-run", "only tell what would change, and write nothing")
    .addOption(shared.buildDirOption())
    .addHelpText(
      "after",
      shared.examples(
        "vkstrata gen",
        "vkstrata gen --registry ~/Vulkan-Headers",
        "vkstrata gen ./my-layer --registry ~/Vulkan-Headers --dry-run --all-changes",
        "vkstrata gen timeline --only manifests",
      ),
    )
    .action(lazy(() => load.gen().gen));

  program
    .command("build")
    .summary("generate and compile layers")
    .description("Generates and compiles our layers or yours, and before them the runtime if it is not current.")
    .addArgument(shared.projectsArgument())
    .addOption(shared.registryOption())
    .addOption(shared.buildDirOption())
    .addOption(
      new Option(
        "--sanitize <sanitizer>",
        "build with ASan and UBSan, or TSan, in a folder named asan or tsan",
      ).choices(["address", "thread"]),
    )
    .addOption(
      new Option("--target <target>", "cross-compile the layers, in build/<target>").choices([
        "windows-x64",
        "linux-arm64",
      ]),
    )
    .option("--tests", "also build what only the tests need")
    .addHelpText(
      "after",
      shared.examples(
        "vkstrata build",
        "vkstrata build timeline ./my-layer",
        "vkstrata build --target windows-x64",
        "vkstrata build --registry ~/Vulkan-Headers --build-dir build/next",
      ),
    )
    .action(lazy(() => load.build().build));

  program
    .command("coverage")
    .summary("show which valid-usage IDs the validation layer checks")
    .description("Counts the valid-usage IDs that the built validation layer checks, and that its tests last provoked.")
    .option("--missing", "list the unchecked IDs of core Vulkan instead")
    .option("--json", "print every list as JSON")
    .addOption(shared.registryOption("the one that the layer was generated from"))
    .addOption(shared.buildDirOption())
    .addHelpText("after", shared.examples("vkstrata coverage", "vkstrata coverage --missing | grep VkImageCreateInfo"))
    .action(lazy(() => load.coverage().coverage));

  program
    .command("model")
    .summary("show what the registry says of a name, or all of it")
    .description("Shows one entity of the registry or, without a name, an overview.")
    .argument("[name]", "a command, type, value, extension, version or valid-usage ID")
    .addOption(shared.registryOption())
    .option("--json", "print the entity, or the whole model, as JSON")
    .addHelpText(
      "after",
      shared.examples(
        "vkstrata model vkCmdFillBuffer",
        "vkstrata model VK_KHR_swapchain --json",
        "vkstrata model --registry ~/Vulkan-Headers --json > model.json",
      ),
    )
    .action(lazy(() => load.model().model));
}
