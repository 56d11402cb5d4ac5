// The IDs whose faults no layer gets to see, as found with the 1.3.239 loader.

const FOREIGN_PLATFORM =
  /^vkCreate(Android|DirectFB|ImagePipe|IOS|MacOS|Metal|Screen|StreamDescriptor|Vi|Win32)Surface|^vkGetPhysicalDevice(DirectFB|Screen)Presentation/;
const NOT_PASSED_ON = /^vkEnumerate(Instance|DeviceLayer)|ProcAddr$/;
const DISPATCHED_BY_LOADER =
  /^VUID-vk\w+-(instance|physicalDevice)-parameter$|^VUID-vk(AllocateCommandBuffers|DestroyDevice|GetDeviceQueue2?)-device-parameter$/;
const READ_BY_LOADER =
  /^VUID-(vk(Create|Destroy)(Instance|Device)-p\w+|Vk(Instance|Device)CreateInfo-(pApplicationInfo|ppEnabled\w+)|vkEnumeratePhysicalDevice(s|Groups)-p\w+Count)-parameter$/;

export function loaderReason(id: string, command: string): string | undefined {
  if (NOT_PASSED_ON.test(command)) return "the loader answers the command itself";
  if (FOREIGN_PLATFORM.test(command)) return "the loader was built without the platform";
  if (DISPATCHED_BY_LOADER.test(id)) return "the loader follows the handle first";
  return READ_BY_LOADER.test(id) ? "the loader follows the pointer first" : undefined;
}
