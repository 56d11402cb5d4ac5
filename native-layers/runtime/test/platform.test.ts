import { readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";

const CHECKOUT = resolve(__dirname, "../../..");
const PLATFORM = join(CHECKOUT, "native-layers/runtime/src/platform");

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return join(folder, entry.name);
    return ["test", "node_modules", "build"].includes(entry.name) ? [] : filesIn(join(folder, entry.name));
  });
}

const withoutComments = (code: string) => code.replace(/("(?:\\.|[^"\\\n])*")|\/\/.*|\/\*[^]*?\*\//g, "$1");

const SYSTEM_CODE: Record<string, RegExp> = {
  // The standard's own C++ headers have no extension.
  "a header of the system":
    /#\s*include\s*<(?!(strata|vk|fmt|protozero|nlohmann|spirv-tools)\/|(xxhash|stdint|stddef)\.h)[^>]*\.\w+>/,
  "a header of one port": /#\s*include\s*"platform\/\w+\//,
  "a header that reads paths, signals or the locale":
    /#\s*include\s*<(filesystem|fstream|iostream|csignal|clocale|ctime)>/,
  "a test for the system or processor":
    /\b(_WIN32|_WIN64|_MSC_VER|__(MINGW32|linux|unix|APPLE|ANDROID|aarch64|x86_64)__)\b/,
  "a C function that differs between systems":
    /(?<![\w.>:])(std::|::)?(fopen|getenv|secure_getenv|setenv|atexit|rename|system|strerror|localtime|getpid|dlopen|dlsym|mmap|aligned_alloc|usleep|pthread_\w+)\(|std::remove\([^,]*\)[ ;)]/,
  "assembly or an export": /\b(asm|__asm__|__declspec)\b|visibility\(/,
  "a long, which has 32 bits on Windows":
    /(?<!long )\blong\b(?! long| double)|\bstd::(strtou?l|stou?l|atol)\(|\b\d+[uU]?[lL]\b/,
};

function systemCodeIn(code: string) {
  const bare = withoutComments(code).replace(/(?<!#\s*include\s*)"(?:\\.|[^"\\\n])*"/g, '""');
  return Object.keys(SYSTEM_CODE).filter((what) => SYSTEM_CODE[what].test(bare));
}

test.each([
  "#include <unistd.h>",
  "#  include <sys/mman.h>",
  '#include "platform/windows/system.h"',
  "#include <filesystem>",
  "#ifdef __linux__",
  'if (std::getenv("HOME")) {}',
  "std::remove(path.c_str());",
  'asm volatile("pause");',
  "unsigned long size;",
  "return 1UL << 40;",
])("the audit notices %s", (code) => {
  expect(systemCodeIn(code)).toHaveLength(1);
});

test("no layer and no template has operating-system code outside platform/", () => {
  // Vulkan's own calling convention and types, which a program needs without the runtime.
  const excused = /vk\/vulkan\/(macros|base_types)\.h\.hbs$/;
  const files = ["native-layers", "generator/templates", "tools/test-layer"]
    .flatMap((folder) => filesIn(join(CHECKOUT, folder)))
    .filter((file) => /\.(cpp|h)(\.hbs)?$/.test(file) && !file.startsWith(PLATFORM) && !excused.test(file));
  expect(files.length).toBeGreaterThan(300);
  const found = files.flatMap((file) =>
    systemCodeIn(readFileSync(file, "utf8")).map((what) => `${relative(CHECKOUT, file)} has ${what}`),
  );
  expect(found).toEqual([]);
});

test.each(["linux", "windows"])("platform/%s defines all that the headers declare", (port) => {
  const read = (files: string[]) => files.map((file) => withoutComments(readFileSync(file, "utf8"))).join("\n");
  const headers = readdirSync(PLATFORM).filter((name) => name.endsWith(".h"));
  const declarations = read(headers.map((name) => join(PLATFORM, name))).matchAll(/^ *\w[^(={\n]* (\w+)\([^{}=;]*;/gm);
  const declared = [...declarations].map(([, name]) => name);
  const definitions = read(filesIn(join(PLATFORM, port)).filter((file) => file.endsWith(".cpp")));
  expect(declared).toEqual(expect.arrayContaining(["openToAppend", "onFork", "findExports"]));
  expect(declared.filter((name) => !new RegExp(`^\\S.*[ :]${name}\\(`, "m").test(definitions))).toEqual([]);
});
