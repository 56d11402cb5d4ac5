# strata_add_program(NAME SOURCES FILE... SHADERS FILE... [SHADER_INCLUDES FILE...]) makes a Vulkan program.
# Each file of shaders/ that it names becomes a list of SPIR-V words, to be included as "FILE.inc".
function(strata_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;SHADERS;SHADER_INCLUDES")
  if(CMAKE_CROSSCOMPILING)
    strata_find_target_library(VULKAN_LOADER libvulkan.so.1 libvulkan-1.dll.a vulkan-1.lib)
    if(NOT VULKAN_LOADER)
      message(FATAL_ERROR "${name} needs the target's Vulkan loader. Name a folder with it in lib/ in VKSTRATA_TARGET_PREFIX.")
    endif()
  else()
    find_library(VULKAN_LOADER NAMES vulkan libvulkan.so.1 HINTS "$ENV{VULKAN_SDK}/lib")
  endif()
  find_program(GLSLANG NAMES glslangValidator glslang HINTS "$ENV{VULKAN_SDK}/bin")
  if(NOT VULKAN_LOADER OR NOT GLSLANG)
    message(FATAL_ERROR "${name} needs the Vulkan loader and glslangValidator. `npm run demo` installs them.")
  endif()

  list(TRANSFORM arg_SHADER_INCLUDES PREPEND shaders/)
  foreach(shader ${arg_SHADERS})
    set(source "${CMAKE_CURRENT_SOURCE_DIR}/shaders/${shader}")
    add_custom_command(
      OUTPUT ${shader}.inc
      COMMAND "${GLSLANG}" -V --quiet -x -o ${shader}.inc "${source}"
      DEPENDS "${source}" ${arg_SHADER_INCLUDES}
      VERBATIM
    )
    list(APPEND compiled_shaders ${shader}.inc)
  endforeach()

  add_executable(${name} ${arg_SOURCES} ${compiled_shaders})
  target_compile_definitions(${name} PRIVATE VK_STRATA_PROTOTYPES)
  target_include_directories(${name} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(${name} PRIVATE "${STRATA_RUNTIME_LIBRARY}" "${VULKAN_LOADER}" Threads::Threads)
endfunction()
