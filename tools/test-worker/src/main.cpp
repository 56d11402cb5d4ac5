// The process in which tests make their Vulkan calls. It starts as a server that loads the libraries named on its
// command line, then forks a worker for each test: that is several times faster than loading a driver anew.
#include <dlfcn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "channel.h"
#include "watchdog.h"
#include "worker.h"

namespace strata {
namespace {

enum class Operation : uint8_t { kFork, kWait };

constexpr Channel kChannel{3, 4};

void forkWorker(Request& request, Reply& reply) {
  WorkerSetup setup{request.text(), request.text(), {}};
  for (uint64_t count = request.word(); count > 0; --count) setup.environment.push_back(request.text());
  for (const char* name : {"/requests", "/replies"}) {
    if (mkfifo((setup.controlDirectory + name).c_str(), 0600) != 0) fail("mkfifo");
  }
  const pid_t worker = fork();
  if (worker < 0) fail("fork");
  if (worker == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    close(kChannel.input);
    close(kChannel.output);
    runWorker(setup);
  }
  reply.word(static_cast<uint64_t>(worker));
}

void waitForWorker(Request& request, Reply& reply) {
  int status = 0;
  if (waitpid(static_cast<pid_t>(request.word()), &status, 0) < 0) fail("waitpid");
  reply.word(WIFSIGNALED(status) ? WTERMSIG(status) : 0).word(WIFEXITED(status) ? WEXITSTATUS(status) : 0);
}

[[noreturn]] void serveForks() {
  for (;;) {
    Request request = kChannel.receive();
    if (request.empty()) _exit(0);
    Reply reply;
    if (static_cast<Operation>(request.word()) == Operation::kFork) {
      forkWorker(request, reply);
    } else {
      waitForWorker(request, reply);
    }
    kChannel.send(reply);
  }
}

}  // namespace
}  // namespace strata

int main(int count, char** arguments) {
  // Tests crash workers on purpose.
  const rlimit noCoreFiles{0, 0};
  setrlimit(RLIMIT_CORE, &noCoreFiles);
  strata::prepareStackTraces();
  // A library that fails to load here fails again in the loader, which says why.
  for (int index = 1; index < count; ++index) dlopen(arguments[index], RTLD_NOW | RTLD_LOCAL);
  strata::serveForks();
}
