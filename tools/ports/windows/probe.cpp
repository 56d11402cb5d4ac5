// Does what only a Windows program can, and what the demo does not. Its argument names the scenario.
#include <string_view>
#include <vector>

#include "session.h"

namespace {

void misuseSurface(Session& session) {
  VkWin32SurfaceCreateInfoKHR info = session.surfaceInfo();
  info.flags = 1;
  VkSurfaceKHR leaked{};
  vkCreateWin32SurfaceKHR(session.instance, &info, nullptr, &leaked);
}

void hang(Session& session) {
  const auto describe = GetProcAddress(GetModuleHandleW(L"kernelbase.dll"), "SetThreadDescription");
  reinterpret_cast<HRESULT (*)(HANDLE, const wchar_t*)>(reinterpret_cast<void*>(describe))(GetCurrentThread(),
                                                                                           L"rendu é");
  const VkEventCreateInfo info{VK_STRUCTURE_TYPE_EVENT_CREATE_INFO};
  VkEvent never{};
  CHECK(vkCreateEvent(session.device, &info, nullptr, &never));
  session.submit([&](VkCommandBuffer commands) {
    vkCmdWaitEvents(commands, 1, &never, VK_PIPELINE_STAGE_HOST_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, nullptr, 0,
                    nullptr, 0, nullptr);
  });
}

/// The list is too long for a layer to copy on its stack, so each thread leaves memory to be freed at its end.
void endThreads(Session& session) {
  const auto work = [](void* given) -> DWORD {
    const auto& shared = *static_cast<Session*>(given);
    const std::vector<VkFence> fences(1000, shared.fence);
    return vkWaitForFences(shared.device, fences.size(), fences.data(), VK_TRUE, 0);
  };
  for (int round = 0; round < 10; ++round) {
    HANDLE threads[8];
    for (HANDLE& thread : threads) thread = CreateThread(nullptr, 0, work, &session, 0, nullptr);
    for (const HANDLE thread : threads) {
      DWORD result = 0;
      WaitForSingleObject(thread, INFINITE);
      GetExitCodeThread(thread, &result);
      if (result != VK_TIMEOUT) CHECK(VK_ERROR_UNKNOWN);
    }
  }
}

/// A struct of no known size, with no memory behind it, in front of one that holds a handle.
void chainAtEndOfMemory(Session& session) {
  session.present(0);
  constexpr size_t kPage = 4096;
  auto* page = static_cast<char*>(VirtualAlloc(nullptr, 2 * kPage, MEM_RESERVE, PAGE_NOACCESS));
  VirtualAlloc(page, kPage, MEM_COMMIT, PAGE_READWRITE);
  const VkBufferCreateInfo bufferInfo{
      .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 256, .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
  VkMemoryDedicatedAllocateInfo dedicated{VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO};
  CHECK(vkCreateBuffer(session.device, &bufferInfo, nullptr, &dedicated.buffer));
  auto* unknown = reinterpret_cast<VkBaseInStructure*>(page + kPage) - 1;
  *unknown = {static_cast<VkStructureType>(1'999'999'000), reinterpret_cast<VkBaseInStructure*>(&dedicated)};
  const VkMemoryAllocateInfo info{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, unknown, 256, 0};
  VkDeviceMemory memory{};
  CHECK(vkAllocateMemory(session.device, &info, nullptr, &memory));
}

LONG WINAPI actAsDebugger(EXCEPTION_POINTERS* raised) {
  if (raised->ExceptionRecord->ExceptionCode == EXCEPTION_BREAKPOINT) TerminateProcess(GetCurrentProcess(), 77);
  return EXCEPTION_CONTINUE_SEARCH;
}

}  // namespace

int main(int count, char** arguments) {
  const std::string_view scenario = count > 1 ? arguments[1] : "";
  AddVectoredExceptionHandler(1, actAsDebugger);
  Session session;
  if (scenario == "misuse") {
    misuseSurface(session);
  } else if (scenario == "hang") {
    hang(session);
  } else if (scenario == "threads") {
    endThreads(session);
  } else if (scenario == "chain") {
    chainAtEndOfMemory(session);
  } else {
    session.present(3);
  }

  if (scenario == "exit" || scenario == "chain") std::exit(0);
  if (scenario == "ExitProcess") ExitProcess(0);
  if (scenario == "TerminateProcess") TerminateProcess(GetCurrentProcess(), 9);
  session.close();
  if (scenario == "twice") {
    Session again;
    again.present(2);
    again.close();
  }
}
