import { readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { UserError } from "@vkstrata/registry";
import { installed, libraryPath } from "./installed";
import type { Driver } from "./options";
import { testDriverBuild, testDriverModule } from "./test-driver";

export interface InstalledDrivers {
  env: Record<string, string>;
  preload: string[];
  hasTestDriver: boolean;
}

export function installDrivers(root: string, drivers: readonly Driver[]): InstalledDrivers {
  const result: InstalledDrivers = { env: {}, preload: [], hasTestDriver: false };
  const manifests = drivers.map((driver) => {
    if (driver === "lavapipe" || driver === "swiftshader") {
      const path = installed(driver);
      const { ICD } = JSON.parse(readFileSync(path, "utf8")) as { ICD: { library_path: string } };
      result.preload.push(libraryPath(path, ICD.library_path));
      return path;
    }
    if (typeof driver === "object" && "manifest" in driver) return resolve(driver.manifest);
    if (driver !== "test" && !(typeof driver === "object" && "test" in driver)) {
      throw new UserError(
        `There is no driver ${JSON.stringify(driver)}. Give lavapipe, swiftshader, test, { test } or { manifest }.`,
      );
    }
    if (result.hasTestDriver) throw new UserError("A world has one test driver. Give that one several `devices`.");
    const config = driver === "test" ? {} : driver.test;
    const { manifestPath, env } = testDriverModule().prepareTestDriver(config, join(root, "driver"), testDriverBuild());
    Object.assign(result.env, env);
    result.hasTestDriver = true;
    return manifestPath;
  });
  // An empty variable would mean the machine's own drivers.
  result.env.VK_ICD_FILENAMES = manifests.join(delimiter) || join(root, "no-driver.json");
  return result;
}
