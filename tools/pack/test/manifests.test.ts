import { packageClosure } from "@vkstrata/builder";
import { isOurs, readManifest, workspaceFolders } from "../workspace";

const libraries = workspaceFolders().filter((folder) => readManifest(folder).bundleDependencies);

/** Each as `name@range`, so that two ranges of one package show. */
function othersNeededBy(folders: string[]) {
  const all = folders.flatMap((folder) => Object.entries(readManifest(folder).dependencies ?? {}));
  return [...new Set(all.filter(([name]) => !isOurs(name)).map(([name, range]) => `${name}@${range}`))].sort();
}

test("the root package depends on just what the command's packages need from the registry", () => {
  expect(othersNeededBy(["."])).toEqual(othersNeededBy(packageClosure("packages/cli")));
  expect(Object.keys(readManifest(".").dependencies).filter(isOurs)).toEqual([]);
});

test("the model and the analysis are libraries", () => {
  expect(libraries).toEqual(expect.arrayContaining(["packages/analysis", "packages/model"]));
});

test.each(libraries)("%s bundles our packages that it needs, and depends on what they need", (folder) => {
  const closure = packageClosure(folder);
  const ours = closure.slice(1).map((each) => readManifest(each).name);
  const { bundleDependencies, dependencies } = readManifest(folder);
  expect(bundleDependencies.toSorted()).toEqual(ours.toSorted());
  expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(ours));
  expect(othersNeededBy([folder])).toEqual(othersNeededBy(closure));
});

test("all packages have one version", () => {
  const versions = [".", ...workspaceFolders()].map((folder) => readManifest(folder).version);
  expect(new Set(versions).size).toBe(1);
});
