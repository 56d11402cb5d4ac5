#include "worker.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "callbacks.h"
#include "channel.h"
#include "script.h"
#include "script_thread.h"
#include "watchdog.h"

namespace strata {
namespace {

enum class Operation : uint8_t { kRun, kStart, kPoll, kJoin, kExit, kFinishExit };

Channel channel;
bool servesAtExit = false;

int openOrFail(const std::string& path, int flags) {
  const int file = open(path.c_str(), flags | O_CLOEXEC, 0600);
  if (file < 0) fail(path.c_str());
  return file;
}

/// Never destroyed: threads may still run at exit, and exit handlers may start more.
std::vector<ScriptThread*>& threads() {
  static auto* all = new std::vector<ScriptThread*>();
  return *all;
}

void joinThread(Request& request, Reply& reply) {
  ScriptThread*& thread = threads().at(request.word());
  if (request.word() != 0) thread->stop();
  thread->join(reply);
  delete thread;
  thread = nullptr;
}

/// Returns false if the process is to carry on exiting.
bool handle(Operation operation, Request& request, Reply& reply) {
  switch (operation) {
    case Operation::kRun: {
      Script script(request);
      script.run();
      script.report(reply);
      return true;
    }
    case Operation::kStart: {
      const uint64_t threadsAtStart = threads().size() + request.word();
      reply.word(threads().size());
      threads().push_back(new ScriptThread(request, threadsAtStart));
      return true;
    }
    case Operation::kPoll: {
      const ScriptThread* thread = threads().at(request.word());
      reply.word(thread->id()).word(thread->finished() ? 1 : 0);
      return true;
    }
    case Operation::kJoin:
      joinThread(request, reply);
      return true;
    case Operation::kExit: {
      const auto status = static_cast<int>(request.word());
      servesAtExit = request.word() != 0;
      std::exit(status);
    }
    case Operation::kFinishExit:
      return false;
  }
  fail("unknown operation");
}

void serve() {
  for (;;) {
    setWatchdog(0);
    Request request = channel.receive();
    if (request.empty()) _exit(0);
    const auto operation = static_cast<Operation>(request.word());
    setWatchdog(request.word());
    Reply reply;
    if (!handle(operation, request, reply)) return;
    std::fflush(stdout);
    channel.send(reply);
  }
}

/// Registered before any layer is loaded, so it runs after their static destructors.
void serveAtExit() {
  if (!servesAtExit) return;
  channel.send(Reply());
  serve();
}

void setEnvironment(const std::vector<std::string>& variables) {
  clearenv();
  for (const std::string& variable : variables) {
    const size_t equals = variable.find('=');
    setenv(variable.substr(0, equals).c_str(), variable.c_str() + equals + 1, 1);
  }
}

}  // namespace

void runWorker(const WorkerSetup& setup) {
  // The FIFOs come first: the test blocks until they are open, and learns of a failure only through them.
  channel.input = openOrFail(setup.controlDirectory + "/requests", O_RDONLY);
  channel.output = openOrFail(setup.controlDirectory + "/replies", O_WRONLY);
  const auto log = [&](const char* name) {
    return openOrFail(setup.controlDirectory + "/" + name, O_WRONLY | O_CREAT | O_APPEND);
  };
  dup2(log("stdout"), STDOUT_FILENO);
  dup2(log("stderr"), STDERR_FILENO);
  logMessagesTo(log("messages"));
  traceFatalSignalsTo(log("trace"));
  if (chdir(setup.workingDirectory.c_str()) != 0) fail(setup.workingDirectory.c_str());
  setEnvironment(setup.environment);
  std::atexit(serveAtExit);

  // With dlsym, a test reaches everything else.
  channel.send(Reply().word(reinterpret_cast<uintptr_t>(&dlsym)));
  serve();
  fail("told to finish an exit that had not begun");
}

}  // namespace strata
