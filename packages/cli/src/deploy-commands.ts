/* eslint-disable @typescript-eslint/no-require-imports -- A command loads only its own code, so that it starts fast. */
import { type Command, Option } from "commander";
import { lazy } from "./lazy";
import { buildDirOption, examples, layersOption, registryOption, setOption } from "./options";

const load = (): typeof import("./commands/deploy") =>
  require("./commands/deploy") as typeof import("./commands/deploy");

export function addDeployCommands(program: Command): void {
  program
    .command("install")
    .summary("register layers with the Vulkan loader")
    .description("Copies layers out of the build folder, and registers them for you or under a prefix.")
    .addOption(optionalLayers("names of our layers or folders of yours (default: all of ours)"))
    .addOption(prefixOption())
    .option("--implicit", "as implicit layers, which VK_STRATA_<LAYER>_ENABLE=1 turns on")
    .option("--always", "as implicit layers that are on in every program")
    .addOption(buildDirOption())
    .addHelpText(
      "after",
      examples(
        "vkstrata install --layers standard-validation,timeline",
        "vkstrata install --layers flight-recorder --implicit --prefix /usr/local",
      ),
    )
    .action(lazy(() => load().install));

  program
    .command("uninstall")
    .summary("remove installed layers")
    .description("Removes what install wrote. A file that has been changed since is kept.")
    .addOption(optionalLayers("names of layers, or folders of yours (default: all that are installed)"))
    .addOption(prefixOption())
    .addHelpText(
      "after",
      examples("vkstrata uninstall", "vkstrata uninstall --layers flight-recorder --prefix /usr/local"),
    )
    .action(lazy(() => load().uninstall));

  program
    .command("bundle")
    .summary("write a folder of pinned layers to ship, or verify one")
    .description(
      "Writes a folder that runs programs under exactly these layer builds, on a machine without Node, " +
        "and prints its content hash.",
    )
    .addOption(layersOption().makeOptionMandatory(false))
    .addOption(setOption())
    .option("--out <dir>", "the folder to write", "vkstrata-bundle")
    .addOption(buildDirOption())
    .addOption(
      new Option("--verify <dir>", "check a bundle's files instead").conflicts(["layers", "set", "out", "buildDir"]),
    )
    .addOption(new Option("--expect <hash>", "with --verify, the content hash that it must have").conflicts("layers"))
    .addHelpText(
      "after",
      examples(
        "vkstrata bundle --layers flight-recorder,timeline --set strata.capture_dir=captures --out game/layers",
        "game/layers/run game/start",
        "vkstrata bundle --verify game/layers",
      ),
    )
    .action(lazy(() => load().bundle));

  program
    .command("doctor")
    .summary("explain what is wrong with this machine's Vulkan set-up")
    .description(
      "Checks the loader, drivers, build tools, registry and layers, and lists forgotten overrides. " +
        "Changes nothing. Exits with 1 on an error.",
    )
    .argument("[manifests...]", "further layer manifests, or folders of them, to check")
    .option("--json", "print the diagnoses as JSON")
    .option("--strict", "exit with 1 on a warning too")
    .addOption(registryOption())
    .addOption(buildDirOption())
    .addHelpText("after", examples("vkstrata doctor", "vkstrata doctor --json my-layer/build/layers"))
    .action(lazy(() => load().doctor));
}

function optionalLayers(description: string): Option {
  return Object.assign(layersOption().makeOptionMandatory(false), { description });
}

function prefixOption(): Option {
  return new Option("--prefix <dir>", "an installation prefix, such as /usr/local (default: your own data folder)");
}
