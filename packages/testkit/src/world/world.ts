import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import type { CaptureRecord, RecordKind, RecordOf } from "@vkstrata/protocol";
import { App } from "../app/app";
import { built } from "../build";
import { checkOptionNames } from "../check-options";
import { closeAfterTest, closeAll } from "../cleanup";
import { makeScratchFolder } from "../scratch";
import type { Ending, Environment } from "../worker/fork-server";
import { Worker } from "../worker/worker";
import { captureFiles, captureFoldersIn, readRecords } from "./captures";
import { virtualDisplay } from "./display";
import { installDrivers, type InstalledDrivers } from "./install-drivers";
import { installLayers, type InstalledLayers } from "./install-layers";
import { disableImplicitLayers, installed } from "./installed";
import { withDefaults, type WorldOptions } from "./options";
import { checkSanitizerReports, sanitizerEnvironment } from "./sanitizers";
import { settingsAsEnvironment, settingsAsFile } from "./settings";

const INHERITED = ["PATH", "LANG", "TMPDIR", "LD_LIBRARY_PATH"];
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

export interface RunResult extends Ending {
  stdout: string;
  stderr: string;
}

/** Drivers, layers, settings and files for one test, cut off from the machine's own. */
export class World {
  /** The private working folder. */
  readonly directory: string;
  /** Where captures go unless a setting or variable says otherwise. */
  readonly captureDirectory: string;
  /** The loader's library, as given to dlopen. */
  readonly loader: string;
  /** @internal */
  readonly layers: InstalledLayers;
  /** @internal */
  readonly drivers: InstalledDrivers;
  private readonly root = makeScratchFolder("world");
  private readonly apps: App[] = [];
  /** All that its processes may have been told to write to. */
  private readonly captureFolders = new Set<string>();
  private readonly callOffClosing = closeAfterTest(() => this.close());

  constructor(readonly options: WorldOptions = {}) {
    checkOptionNames(options);
    const { driver, fileSettings, files = {} } = withDefaults(options);
    this.directory = join(this.root, "work");
    this.captureDirectory = join(this.root, "captures");
    this.captureFolders.add(this.captureDirectory);
    this.loader = options.loader === "chromium" ? installed("chromium-loader") : "libvulkan.so.1";
    mkdirSync(this.directory);
    this.drivers = installDrivers(this.root, [driver].flat());
    this.layers = installLayers(this.root, options);
    if (fileSettings) this.write("vk_layer_settings.txt", settingsAsFile(fileSettings));
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  /** The loader's names of the layers that are on, from the application down. */
  get layerNames(): readonly string[] {
    return this.layers.names;
  }

  path(relative: string): string {
    return resolve(this.directory, relative);
  }

  /** Returns the file's full path. */
  write(relative: string, content: string | Uint8Array): string {
    const path = this.path(relative);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  read(relative: string): string {
    return readFileSync(this.path(relative), "utf8");
  }

  /** Starts a process in which the test makes Vulkan calls. */
  start(env: WorldOptions["env"] = {}): App {
    const worker = new Worker({
      controlDirectory: mkdtempSync(join(this.root, "app-")),
      workingDirectory: this.directory,
      environment: this.environment({}, env, true),
      preload: [...this.drivers.preload, ...this.layers.preload],
      timeoutMs: this.timeoutMs,
    });
    const app = new App(this, worker);
    this.apps.push(app);
    return app;
  }

  /** Runs a real program to its end. "demo" is ours. */
  run(program: string, args: readonly string[] = [], env: WorldOptions["env"] = {}): RunResult {
    const path = program === "demo" ? built(buildPaths().demo, "demo") : program;
    const { status, signal, stdout, stderr, error } = spawnSync(path, args, {
      cwd: this.directory,
      env: this.programEnvironment(env),
      encoding: "utf8",
      timeout: 2 * this.timeoutMs,
      killSignal: "SIGKILL",
      maxBuffer: MAX_OUTPUT_BYTES,
    });
    if (error) throw new Error(`${program} did not run to its end: ${error.message}\n${stderr ?? ""}`);
    checkSanitizerReports(stderr);
    return { status, signal, stdout, stderr };
  }

  /** All that a real program's environment holds, for a test that starts one by itself. */
  programEnvironment(env: WorldOptions["env"] = {}): Environment {
    if (this.options.instanceSettings) throw new Error("A real program cannot take instanceSettings. Use settings.");
    const own: Record<string, string> = {};
    if (this.layers.requested.length > 0) own.VK_INSTANCE_LAYERS = this.layers.requested.join(delimiter);
    if (this.options.loader === "chromium") {
      // Chromium's folder has other libraries too, which would shadow the system's.
      const folder = mkdtempSync(join(this.root, "loader-"));
      for (const name of ["libvulkan.so", "libvulkan.so.1"]) symlinkSync(this.loader, join(folder, name));
      own.LD_LIBRARY_PATH = [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
    }
    return this.environment(own, env, false);
  }

  /** One for each process, by folder and then by name. */
  captureFiles(): string[] {
    return [...this.captureFolders].flatMap(captureFiles);
  }

  /** What the captures hold now: all records, or those of one kind. */
  records(): CaptureRecord[];
  records<Kind extends RecordKind>(kind: Kind): RecordOf<Kind>[];
  records(kind?: RecordKind): unknown[] {
    const records = this.captureFiles().flatMap(readRecords);
    return kind ? records.filter((record) => record.kind === kind) : records;
  }

  /** Closes its processes and removes its files. Under jest, that happens by itself after the test. */
  close(): void {
    this.callOffClosing();
    const remove = (): void => rmSync(this.root, { recursive: true, force: true });
    closeAll([...this.apps.splice(0).map((app) => () => app.close()), remove]);
  }

  private get timeoutMs(): number {
    return withDefaults(this.options).timeoutMs;
  }

  private environment(own: Environment, last: WorldOptions["env"], checkLeaks: boolean): Environment {
    const { root, options } = this;
    const { settings, fileSettings, instanceSettings, sanitize } = withDefaults(options);
    const chosenFolders = [settings, fileSettings, instanceSettings].flatMap(captureFoldersIn);
    const variables: Record<string, string | undefined> = {
      ...Object.fromEntries(INHERITED.map((name) => [name, process.env[name]])),
      ...disableImplicitLayers(),
      HOME: join(root, "home"),
      XDG_CONFIG_DIRS: join(root, "config"),
      XDG_RUNTIME_DIR: root,
      MESA_SHADER_CACHE_DISABLE: "true",
      // Lavapipe would start a thread for each core, in every test.
      LP_NUM_THREADS: "1",
      // Its shaders run once or twice, so optimizing them costs more than it saves.
      GALLIVM_PERF: "nopt",
      DISPLAY: options.display ? virtualDisplay() : undefined,
      VK_STRATA_CAPTURE_DIR: chosenFolders.length > 0 ? undefined : this.captureDirectory,
      ...this.drivers.env,
      ...this.layers.env,
      ...settingsAsEnvironment(settings),
      ...(sanitize && sanitizerEnvironment(sanitize, { checkLeaks })),
      ...own,
      ...options.env,
      ...last,
    };
    const environment = Object.fromEntries(
      Object.entries(variables).filter((entry): entry is [string, string] => entry[1] !== undefined),
    );
    const defaultFolders = environment.VK_STRATA_CAPTURE_DIR ? [] : this.layers.defaultCaptureFolders;
    for (const folder of [...captureFoldersIn(environment), ...chosenFolders, ...defaultFolders])
      if (folder) this.captureFolders.add(this.path(folder));
    return environment;
  }
}

export function createWorld(options?: WorldOptions): World {
  return new World(options);
}

/** A world with one process in it. */
export function startApp(options?: WorldOptions): App {
  return createWorld(options).start();
}
