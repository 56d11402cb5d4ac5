export { bundleLayers, type Bundle, type BundleOptions } from "./bundle/bundle";
export { verifyBundle, type BundleProblem, type Verification } from "./bundle/verify";
export { diagnose, type DoctorOptions } from "./doctor/doctor";
export type { Diagnosis, Severity } from "./doctor/diagnosis";
export { formatDiagnoses } from "./doctor/format";
export { installLayers, type InstalledLayer, type InstallOptions } from "./install/install";
export type { InstallMode } from "./install/receipt";
export { uninstallLayers, type Uninstalled, type UninstallOptions } from "./install/uninstall";
