import { execFileSync } from "node:child_process";
import type { Sanitizer } from "@vkstrata/builder";

const RUNTIMES = { address: "libasan.so", thread: "libtsan.so" };

/** The loader, drivers and Khronos' layer are not instrumented, so the sanitizers misjudge what they do. */
const FOREIGN_LIBRARY =
  /\b(libvulkan[._]|libvk_swiftshader|libvkstrata_test_driver|libLLVM|libVkLayer_khronos|libxcb|libX11|ld-linux)/;
/** Frames that act for their caller. */
const GO_BETWEEN = /libsanitizer|\blib(asan|tsan|c|stdc\+\+)\.so/;
const REPORT_START =
  /^(?=.*(?:ERROR: (?!Leak)\w+Sanitizer|WARNING: ThreadSanitizer|FATAL: \w+Sanitizer|Sanitizer has encountered|runtime error:|CHECK failed)|(?:Direct|Indirect) leak of)/m;
/** The stacks that say where a thread, a lock or memory came from, rather than what went wrong. */
const BACKGROUND_STACK = /^\s*(Location is|Thread T\d+|Mutex M\d+ \(|As if synchronized)/;

const runtimePaths = new Map<Sanitizer, string>();

/** Lets a program that was built without sanitizers load libraries that were built with them. */
export function sanitizerEnvironment(
  sanitizer: Sanitizer,
  { checkLeaks }: { checkLeaks: boolean },
): Record<string, string> {
  const compiler = process.env.CXX || "c++";
  const runtime =
    runtimePaths.get(sanitizer) ??
    execFileSync(compiler, [`-print-file-name=${RUNTIMES[sanitizer]}`], { encoding: "utf8" }).trim();
  runtimePaths.set(sanitizer, runtime);
  // The runtime intercepts C++ exceptions only if their library is there from the start. Reports leave the exit
  // status alone, since which of them count is decided here.
  // gcc 12 can misread the thread-local storage of a loaded library, and its leak check then crashes.
  const frames = 'stack_trace_format="    #%n %f %S (%m+%o)"';
  return {
    LD_PRELOAD: `${runtime}:libstdc++.so.6`,
    ASAN_OPTIONS: `detect_leaks=${Number(checkLeaks)}:exitcode=0:abort_on_error=1:print_legend=0:intercept_tls_get_addr=0:${frames}`,
    UBSAN_OPTIONS: "print_stacktrace=1",
    TSAN_OPTIONS: `exitcode=0:report_thread_leaks=0:second_deadlock_stack=1:${frames}`,
  };
}

/** Throws if `stderr` has a sanitizer's report, other than a race or leak that lies wholly in foreign libraries. */
export function checkSanitizerReports(stderr: string): void {
  const reports = stderr.split(REPORT_START).filter((text) => REPORT_START.test(text) && !isForeign(text));
  if (reports.length > 0) throw new Error(`A sanitizer reported:\n\n${reports.join("")}`);
}

function isForeign(report: string): boolean {
  const isLeak = /^\w+ leak of/.test(report);
  if (!isLeak && !/^.*WARNING: ThreadSanitizer/.test(report)) return false;
  const stacks = (report.split(/^SUMMARY/m)[0] ?? "").split(/\n\s*\n/).filter((stack) => !BACKGROUND_STACK.test(stack));
  const actors = stacks.flatMap((stack) => {
    const frames = stack.match(/^\s+#\d+ .*/gm);
    return frames ? [frames.find((frame) => !GO_BETWEEN.test(frame)) ?? ""] : [];
  });
  return actors.length > 0 && actors.every((frame) => FOREIGN_LIBRARY.test(frame));
}
