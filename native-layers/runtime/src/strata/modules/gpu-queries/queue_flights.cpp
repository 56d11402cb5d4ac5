#include "strata/modules/gpu-queries/queue_flights.h"

#include "strata/capture/capture.h"
#include "vk/chain.h"

namespace strata::gpu_queries {
namespace {

/// A fence costs a submission of its own, and is needed only to reuse command buffers.
constexpr size_t kFlightsPerFence = 16;
/// Queries that a program's invalid use left unwritten would otherwise hold all later results back.
constexpr size_t kMostFlightsBehindOne = 4096;

/// State of a queue.
struct FlightsOfQueue {
  explicit FlightsOfQueue(Queue& queue) {
    auto& all = queue.device.state<Flights>();
    const std::lock_guard lock(all.mutex);
    flights = &all.queues.emplace_back(queue);
  }

  QueueFlights* flights;
};

}  // namespace

QueueFlights& flightsOf(Queue& queue) { return *queue.state<FlightsOfQueue>().flights; }

QueueFlights::QueueFlights(const Queue& queue)
    : device(queue.device),
      handle(queue.handle),
      family(queue.device.state<QueryPools>().family(queue.family)),
      memory(device),
      clock(device, family.properties.timestampValidBits),
      familyIndex_(queue.family) {}

Flight& QueueFlights::board() {
  if (boarding) putAway(std::move(boarding));
  if (spare_.empty()) spare_.push_back(std::make_unique<Flight>());
  boarding = std::move(spare_.back());
  spare_.pop_back();
  return *boarding;
}

VkCommandBuffer QueueFlights::beginCommands() {
  if (commandPool_ == VK_NULL_HANDLE) {
    auto info = makeStruct<VkCommandPoolCreateInfo>();
    info.flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT | VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT;
    info.queueFamilyIndex = familyIndex_;
    VkCommandPool pool = VK_NULL_HANDLE;
    require(device.next.vkCreateCommandPool(device.handle, &info, nullptr, &pool), "vkCreateCommandPool");
    commandPool_ = pool;
  }
  if (boarding->usedBuffers == boarding->buffers.size()) {
    auto info = makeStruct<VkCommandBufferAllocateInfo>();
    info.commandPool = commandPool_;
    info.commandBufferCount = 1;
    VkCommandBuffer fresh = VK_NULL_HANDLE;
    require(device.allocateCommandBuffers(info, &fresh), "vkAllocateCommandBuffers");
    boarding->buffers.push_back(fresh);
  }
  VkCommandBuffer commands = boarding->buffers[boarding->usedBuffers++];
  auto info = makeStruct<VkCommandBufferBeginInfo>();
  info.flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT;
  require(device.next.vkBeginCommandBuffer(commands, &info), "vkBeginCommandBuffer");
  return commands;
}

VkEvent QueueFlights::takeEvent() {
  if (boarding->event == VK_NULL_HANDLE) {
    const auto info = makeStruct<VkEventCreateInfo>();
    VkEvent event = VK_NULL_HANDLE;
    require(device.next.vkCreateEvent(device.handle, &info, nullptr, &event), "vkCreateEvent");
    boarding->event = event;
  } else {
    require(device.next.vkResetEvent(device.handle, boarding->event), "vkResetEvent");
  }
  return boarding->event;
}

VkFence QueueFlights::takeFence() {
  if (boarding->usedBuffers == 0 || ++sinceFence_ < kFlightsPerFence) return VK_NULL_HANDLE;
  if (boarding->fence == VK_NULL_HANDLE) {
    const auto info = makeStruct<VkFenceCreateInfo>();
    VkFence fence = VK_NULL_HANDLE;
    if (device.next.vkCreateFence(device.handle, &info, nullptr, &fence) != VK_SUCCESS) return VK_NULL_HANDLE;
    boarding->fence = fence;
  } else if (device.next.vkResetFences(device.handle, 1, &boarding->fence) != VK_SUCCESS) {
    return VK_NULL_HANDLE;
  }
  sinceFence_ = 0;
  return boarding->fence;
}

void QueueFlights::depart(bool submitted) {
  if (submitted && (boarding->usedBuffers > 0 || !boarding->readings.empty())) {
    flying_.push_back(std::move(boarding));
  } else {
    putAway(std::move(boarding));
  }
}

bool QueueFlights::land() {
  bool ofEndedFrame = false;
  while (landed_ < flying_.size()) {
    Flight& flight = *flying_[landed_];
    if (!flight.setsEvent && flying_.size() - landed_ > kMostFlightsBehindOne) flight.loseResults();
    if (!flight.fetch(device)) break;
    ++landed_;
    flight.report(handle, clock);
    ResultMemory::release(flight.copies);
    ofEndedFrame |= !flight.readings.empty() && flight.frame < capture::frame();
  }
  reuseFinished();
  return ofEndedFrame;
}

void QueueFlights::reuseFinished() {
  size_t finished = 0;
  for (size_t index = 0; index < landed_; ++index) {
    const Flight& flight = *flying_[index];
    if (flight.fenced && device.next.vkGetFenceStatus(device.handle, flight.fence) == VK_NOT_READY) break;
    if (flight.fenced || (flight.usedBuffers == 0 && finished == index)) finished = index + 1;
  }
  for (; finished > 0; --finished, --landed_) {
    putAway(std::move(flying_.front()));
    flying_.pop_front();
  }
}

void QueueFlights::putAway(std::unique_ptr<Flight> flight) {
  ResultMemory::release(flight->copies);
  flight->usedBuffers = 0;
  flight->setsEvent = flight->fenced = flight->measured = false;
  flight->blocks.clear();
  flight->firstBlocks.clear();
  flight->readings.clear();
  spare_.push_back(std::move(flight));
}

void QueueFlights::destroy() {
  // The program has waited for its own work, but cannot know of a fence that was submitted just after it.
  constexpr uint64_t kPatienceNs = 5'000'000'000;
  land();
  for (size_t index = 0; index < flying_.size(); ++index) {
    Flight& flight = *flying_[index];
    if (index >= landed_) {
      flight.loseResults();
      flight.report(handle, clock);
    } else if (flight.fenced) {
      device.next.vkWaitForFences(device.handle, 1, &flight.fence, VK_TRUE, kPatienceNs);
    }
  }
  if (commandPool_ != VK_NULL_HANDLE) device.next.vkDestroyCommandPool(device.handle, commandPool_, nullptr);
  for (auto& flight : flying_) spare_.push_back(std::move(flight));
  flying_.clear();
  landed_ = 0;
  for (const auto& flight : spare_) {
    if (flight->event != VK_NULL_HANDLE) device.next.vkDestroyEvent(device.handle, flight->event, nullptr);
    if (flight->fence != VK_NULL_HANDLE) device.next.vkDestroyFence(device.handle, flight->fence, nullptr);
  }
  spare_.clear();
  memory.destroy();
}

}  // namespace strata::gpu_queries
