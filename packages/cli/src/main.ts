import { createProgram } from "./program";
import { reportFailure } from "./terminal";

// A reader such as `head` may stop reading at any time, and that is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Only this failure pays for loading it.
  const { fileError } = require("@vkstrata/protocol") as typeof import("@vkstrata/protocol");
  if (error.code !== "EPIPE") reportFailure(fileError(error, "write", "to standard output"));
  process.exit();
});
process.stderr.on("error", () => undefined);

// Nothing else calls process.exit(), which would cut what is still queued for a pipe.
createProgram().parseAsync().catch(reportFailure);
