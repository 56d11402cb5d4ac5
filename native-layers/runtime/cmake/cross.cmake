# What a build for another system needs besides its compiler.

# These headers serve every system. The folder that holds them also has this machine's C library, so it cannot be
# searched as a whole.
set(portable_headers "${CMAKE_BINARY_DIR}/portable-headers")
file(MAKE_DIRECTORY "${portable_headers}")
foreach(header fmt protozero nlohmann spirv-tools xxhash.h)
  foreach(folder /usr/local/include /usr/include)
    if(EXISTS "${folder}/${header}")
      file(CREATE_LINK "${folder}/${header}" "${portable_headers}/${header}" SYMBOLIC)
      break()
    endif()
  endforeach()
endforeach()
include_directories(SYSTEM "${portable_headers}")

# strata_find_target_library(VARIABLE FILE...) gives the first of these files that the target has, or nothing.
function(strata_find_target_library variable)
  foreach(folder ${STRATA_TARGET_LIBRARY_DIRS})
    foreach(name ${ARGN})
      if(EXISTS "${folder}/${name}")
        set(${variable} "${folder}/${name}" PARENT_SCOPE)
        return()
      endif()
    endforeach()
  endforeach()
endfunction()

if(WIN32)
  add_compile_definitions(_WIN32_WINNT=0x0A00)
  # MinGW's std::mutex has no constant initializer, so globals that hold one are made when the library is loaded.
  add_compile_definitions(constinit=)
  # An object file has at most 32,767 sections otherwise.
  add_compile_options(-Wa,-mbig-obj)
  # No MinGW library is then needed beside a layer, and equal sources give equal bytes.
  add_link_options(-static LINKER:--no-insert-timestamp)
  # MinGW's own libraries bring megabytes of debug information.
  if(NOT CMAKE_CXX_FLAGS MATCHES "(^| )-g")
    add_link_options(LINKER:--strip-debug)
  endif()
else()
  # GCC remarks on every argument that it has passed differently since version 10.
  add_compile_options(-Wno-psabi)
endif()
