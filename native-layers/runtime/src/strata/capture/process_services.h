#pragma once

#include <cstddef>
#include <cstdint>

namespace strata {

namespace records {
struct HostRequest;
}

namespace remote {
struct Answer;
struct Destination;
}  // namespace remote

/// What all our layers in one process share: the capture file, the clock and the frame count. Each layer is a
/// library with its own copy of the runtime, and all use the services of the one that was loaded first.
///
/// Layers built at different times meet here, so any change to this class needs a new `kProcessServicesName`.
class ProcessServices {
 public:
  /// Nanoseconds since the first layer started.
  virtual uint64_t nowNs() noexcept = 0;
  /// Writes a line to stderr unless it has been written before.
  virtual void sayOnce(const char* line) noexcept = 0;

  /// True for the first caller in the process that gives this text.
  virtual bool claim(const char* text) noexcept = 0;

  /// The first folder named wins.
  virtual void startCapture(const char* directory) noexcept = 0;
  /// The first host named wins.
  virtual void startRemote(const remote::Destination& destination) noexcept = 0;
  /// It is called on the link's thread, once for each request of the host.
  virtual void addRequestHandler(void (*handler)(const records::HostRequest&, remote::Answer&)) noexcept = 0;
  virtual bool capturing() noexcept = 0;
  /// Buffers one encoded record.
  virtual void append(const char* record, size_t size) noexcept = 0;
  virtual void flush() noexcept = 0;

  virtual uint64_t frame() noexcept = 0;
  /// Marks when frame 0 began, unless that is known.
  virtual void startFirstFrame() noexcept = 0;
  /// Brackets a call that may end a frame. Every layer sees that call, and only the outermost, for which this
  /// returns true, counts the frame.
  virtual bool enterFrameCall() noexcept = 0;
  virtual void leaveFrameCall() noexcept = 0;
  /// Writes the frame's record and flushes. `frameId` is null for a plain present.
  virtual void endFrame(const uint64_t* frameId) noexcept = 0;

 protected:
  ~ProcessServices() = default;
};

/// Asked of a layer's vkGetInstanceProcAddr, this name gives its `ownProcessServices`.
inline constexpr const char* kProcessServicesName = "vkstrataProcessServices1";

ProcessServices& processServices();
ProcessServices* ownProcessServices();

}  // namespace strata
