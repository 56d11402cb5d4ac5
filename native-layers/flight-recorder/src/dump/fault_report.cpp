#include "dump/fault_report.h"

#include "dump/run_folder.h"

namespace strata::recorder {
namespace {

std::string_view untilTerminator(const char (&text)[VK_MAX_DESCRIPTION_SIZE]) {
  const std::string_view all(text, VK_MAX_DESCRIPTION_SIZE);
  return all.substr(0, all.find('\0'));
}

records::FaultAddress describeAddress(Storage& storage, const Addresses& addresses,
                                      const VkDeviceFaultAddressInfoEXT& info) {
  records::FaultAddress described{storage.text(enumText(info.addressType)), info.reportedAddress,
                                  info.addressPrecision};
  const uint64_t slack = std::max<uint64_t>(info.addressPrecision, 1) - 1;
  const uint64_t first = info.reportedAddress & ~slack;
  const std::optional<BufferRange> range = addresses.resolve(first, info.reportedAddress | slack);
  described.place = "in no buffer whose address the program asked for";
  if (!range) return described;

  described.buffer = records::ObjectReference{"VkBuffer", handleValue(range->buffer), storage.text(range->name)};
  described.offset = static_cast<int64_t>(info.reportedAddress - range->address);
  const std::string buffer = formatText("{} of {} bytes", objectText(*described.buffer), range->size);
  const uint64_t end = range->address + range->size;
  std::string place = formatText("at offset {} of {}", *described.offset, buffer);
  if (info.reportedAddress >= end)
    place = formatText("{} bytes past the end of {}", info.reportedAddress - end, buffer);
  if (*described.offset < 0) place = formatText("{} bytes before {}", -*described.offset, buffer);
  described.place = storage.text(place + (range->destroyed ? ", which had been destroyed" : ""));
  return described;
}

}  // namespace

std::optional<records::CrashFault> describeFault(Storage& storage, const Recorder& recorder,
                                                 const std::string& binaryName) {
  const Device& device = recorder.device;
  const auto query = device.next.vkGetDeviceFaultInfoEXT;
  auto counts = makeStruct<VkDeviceFaultCountsEXT>();
  if (!recorder.addresses.reportsFaults || query == nullptr || query(device.handle, &counts, nullptr) < 0) return {};

  std::vector<VkDeviceFaultAddressInfoEXT> addressInfos(counts.addressInfoCount);
  std::vector<VkDeviceFaultVendorInfoEXT> vendorInfos(counts.vendorInfoCount);
  std::string binary(counts.vendorBinarySize, '\0');
  auto info = makeStruct<VkDeviceFaultInfoEXT>();
  info.pAddressInfos = addressInfos.data();
  info.pVendorInfos = vendorInfos.data();
  info.pVendorBinaryData = binary.empty() ? nullptr : binary.data();
  if (query(device.handle, &counts, &info) < 0) return {};
  addressInfos.resize(counts.addressInfoCount);
  vendorInfos.resize(counts.vendorInfoCount);
  binary.resize(counts.vendorBinarySize);

  std::vector<records::FaultAddress> addresses;
  for (const auto& each : addressInfos) addresses.push_back(describeAddress(storage, recorder.addresses, each));
  std::vector<records::FaultVendorInfo> codes;
  for (const auto& each : vendorInfos) {
    codes.push_back({storage.text(untilTerminator(each.description)), each.vendorFaultCode, each.vendorFaultData});
  }
  records::CrashFault fault{storage.text(untilTerminator(info.description)), storage.list(addresses),
                            storage.list(codes)};
  if (binary.empty()) return fault;
  const std::string file = saveInRunFolder(recorder.outputRoot, binaryName, binary, Durability::kStored);
  if (!file.empty()) fault.binaryFile = storage.text(file);
  return fault;
}

}  // namespace strata::recorder
