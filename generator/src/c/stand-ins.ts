import type { VulkanObject } from "@vkstrata/model";

/**
 * What the systems' own headers make of the types that vk.xml borrows from them. Where possible the spelling is theirs
 * too, so that a program can include both.
 */
const DEFINITIONS = new Map(
  Object.entries({
    Display: "struct _XDisplay",
    VisualID: "unsigned long",
    Window: "unsigned long",
    RROutput: "unsigned long",
    xcb_visualid_t: "uint32_t",
    xcb_window_t: "uint32_t",
    DWORD: "uint32_t",
    HANDLE: "void*",
    HINSTANCE: "struct HINSTANCE__*",
    HMONITOR: "struct HMONITOR__*",
    HWND: "struct HWND__*",
    LPCWSTR: "const wchar_t*",
    SECURITY_ATTRIBUTES: "struct _SECURITY_ATTRIBUTES",
    IDirectFB: "struct _IDirectFB",
    IDirectFBSurface: "struct _IDirectFBSurface",
    zx_handle_t: "uint32_t",
    GgpFrameToken: "uint64_t",
    GgpStreamDescriptor: "uint32_t",
  }),
);

/** Where windows.h spells a type in a way that has another size on other systems. */
const ON_WINDOWS = new Map([["DWORD", "unsigned long"]]);

const C_TYPE = /^(void|char|float|double|int|size_t|u?int\d+_t)$/;

export interface StandIn {
  name: string;
  /** A C type. */
  definition: string;
  /** Its spelling there, if that differs. */
  onWindows?: string;
  /** An incomplete struct, of which only pointers exist. */
  opaque: boolean;
  /** It is passed by value and is newer than the table above, so its size is a guess. */
  guessed: boolean;
}

export function isCType(name: string): boolean {
  return C_TYPE.test(name);
}

/** A definition for each type that the release uses and leaves to another header. */
export function standIns(vk: VulkanObject): StandIn[] {
  const declarations = [
    ...Object.values(vk.structs).flatMap((struct) => struct.members),
    ...Object.values(vk.commands).flatMap((command) => command.params),
  ];
  const usedByValue = new Set(declarations.filter(({ pointer }) => !pointer).map(({ type }) => type));
  return Object.keys(vk.foreignTypes)
    .filter((name) => !isCType(name) && !vk.videoStd?.structs[name] && !vk.videoStd?.enums[name])
    .map((name) => {
      // The only video types that vk.xml holds by value are enums.
      const known = DEFINITIONS.get(name) ?? (usedByValue.has(name) && name.startsWith("StdVideo") ? "int32_t" : null);
      const guessed = known === null && usedByValue.has(name);
      const definition = known ?? (guessed ? "uintptr_t" : `struct ${name}`);
      return { name, definition, onWindows: ON_WINDOWS.get(name), opaque: /^struct \w+$/.test(definition), guessed };
    });
}
