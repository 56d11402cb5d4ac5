#include "strata/capture/process_services.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "capture/format.h"
#include "capture/frame.h"
#include "platform/exit.h"
#include "platform/process.h"
#include "strata/capture/capture_file.h"
#include "strata/remote/link.h"
#include "strata/support/immortal.h"

namespace strata {
namespace {

thread_local int frameCallDepth = 0;

class Services final : public ProcessServices {
 public:
  static Services& instance() {
    static Immortal<Services> services;
    return *services;
  }

  Services() {
    // The child of a fork gets a file and a link of its own, and must not repeat what the parent has buffered.
    platform::onFork([] { instance().mutex_.lock(); }, [] { instance().mutex_.unlock(); },
                     [] {
                       instance().file_.abandon();
                       instance().abandonLink();
                       instance().mutex_.unlock();
                     });
    platform::onExit([] { instance().stopBuffering(); });
  }

  uint64_t nowNs() noexcept override { return platform::monotonicNs() - originNs_; }

  void sayOnce(const char* line) noexcept override {
    const std::lock_guard lock(mutex_);
    say(line);
  }

  bool claim(const char* text) noexcept override {
    const std::lock_guard lock(mutex_);
    return claimed_.insert(text).second;
  }

  void startCapture(const char* directory) noexcept override {
    {
      const std::lock_guard lock(mutex_);
      if (!directory_.empty()) return;
      directory_ = platform::absolutePath(directory);
      capturing_ = writesFile_ = true;
    }
    withFile([] {});
  }

  void startRemote(const remote::Destination& destination) noexcept override {
    const std::lock_guard lock(mutex_);
    if (!address_.empty()) return;
    address_ = destination.address;
    token_ = destination.token;
    bufferBytes_ = destination.bufferBytes;
    wantsLink_ = true;
    if (link() != nullptr) capturing_ = true;
  }

  void addRequestHandler(remote::RequestHandler handler) noexcept override {
    const std::lock_guard lock(mutex_);
    if (std::ranges::count(handlers_, handler) == 0) handlers_.push_back(handler);
  }

  bool capturing() noexcept override { return capturing_.load(std::memory_order_relaxed); }

  void append(const char* record, size_t size) noexcept override {
    if (size > records::kMaxRecordBytes) {
      sayOnce("vkstrata: a record is larger than 64 MiB, and is left out of the capture\n");
      return;
    }
    const std::lock_guard lock(mutex_);
    write({record, size});
  }

  void flush() noexcept override {
    withFile([&] { file_.flush(); });
    if (exiting_) finishLink();
  }

  uint64_t frame() noexcept override { return frame_.load(std::memory_order_relaxed); }

  void startFirstFrame() noexcept override {
    const std::lock_guard lock(mutex_);
    if (frameStartNs_ == 0) frameStartNs_ = nowNs();
  }

  bool enterFrameCall() noexcept override { return frameCallDepth++ == 0; }
  void leaveFrameCall() noexcept override { --frameCallDepth; }

  void endFrame(const uint64_t* frameId) noexcept override {
    const std::lock_guard lock(mutex_);
    records::Frame record{.frame = frame_, .startNs = frameStartNs_, .endNs = nowNs()};
    frameStartNs_ = record.endNs;
    record.endedBy = frameId != nullptr ? records::FrameEnd::frame_boundary : records::FrameEnd::present;
    if (frameId != nullptr) record.frameId = *frameId;
    if (capturing()) write(encode(record));
    withLockedFile([&] { file_.flush(); });
    ++frame_;
  }

 private:
  records::Process process() const { return {records::kFormatVersion, program_, platform::processId(), originUnixMs_}; }

  void write(std::string_view record) {
    withLockedFile([&] { file_.append(record); });
    if (remote::Link* to = link()) to->outbox().append(record, frame_);
  }

  remote::Link* link() {
    if (std::exchange(wantsLink_, false)) {
      try {
        link_ = remote::Link::start({address_.c_str(), token_.c_str(), bufferBytes_}, process(), answer);
      } catch (const std::exception& error) {
        say("vkstrata: nothing is sent to a remote host: " + std::string(error.what()) + ".\n");
      }
    }
    return link_;
  }

  void abandonLink() {
    if (link_ == nullptr) return;
    link_.exchange(nullptr)->abandon();
    wantsLink_ = true;
  }

  void finishLink() {
    remote::Link* to = link_;
    if (to != nullptr && !platform::areOtherThreadsGone()) to->finish();
  }

  static void answer(const remote::HostRequest& request, remote::Answer& answer) {
    std::unique_lock lock(instance().mutex_);
    const std::vector<remote::RequestHandler> handlers = instance().handlers_;
    lock.unlock();
    for (const remote::RequestHandler handler : handlers) handler(request, answer);
  }

  /// Exit handlers that run after ours can still make Vulkan calls, and nobody would flush those.
  void stopBuffering() {
    {
      std::unique_lock lock(mutex_, std::defer_lock);
      if (!platform::areOtherThreadsGone()) {
        lock.lock();
      } else if (!lock.try_lock()) {
        return;
      }
      exiting_ = true;
      if (file_.isOpen()) withLockedFile([] {});
    }
    finishLink();
  }

  template <typename Action>
  void withFile(Action action) {
    const std::lock_guard lock(mutex_);
    withLockedFile(action);
  }

  template <typename Action>
  void withLockedFile(Action action) {
    if (!writesFile_) return;
    try {
      if (!file_.isOpen()) file_.open(directory_, process());
      action();
      if (exiting_) file_.flush();
    } catch (const std::exception& error) {
      writesFile_ = false;
      capturing_ = link_ != nullptr;
      file_.abandon();
      say("vkstrata: the capture stops here: " + std::string(error.what()) +
          ". Free some space or set capture_dir to a writable folder. The program carries on.\n");
    }
  }

  void say(const std::string& line) {
    // Texts that never repeat must not grow memory, or the terminal, without end.
    constexpr size_t kMostLines = 100;
    if (said_.size() > kMostLines || !said_.insert(line).second) return;
    platform::writeToStderr(said_.size() > kMostLines ? "vkstrata: further warnings are left out\n" : line);
  }

  const uint64_t originNs_ = platform::monotonicNs();
  const uint64_t originUnixMs_ = platform::unixMs();
  const std::string program_ = platform::programName();
  std::atomic<bool> capturing_ = false;
  std::atomic<uint64_t> frame_ = 0;

  std::atomic<bool> exiting_ = false;
  std::atomic<remote::Link*> link_ = nullptr;

  std::mutex mutex_;
  bool writesFile_ = false;
  bool wantsLink_ = false;
  std::string address_;
  std::string token_;
  size_t bufferBytes_ = 0;
  std::vector<remote::RequestHandler> handlers_;
  std::string directory_;
  CaptureFile file_;
  uint64_t frameStartNs_ = 0;
  std::unordered_set<std::string> said_;
  std::unordered_set<std::string> claimed_;
};

}  // namespace

ProcessServices* ownProcessServices() { return &Services::instance(); }

}  // namespace strata
