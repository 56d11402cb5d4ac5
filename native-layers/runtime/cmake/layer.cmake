# strata_add_layer(NAME) builds the target `layer` from the project's src/ and its generated files, and puts the
# manifests beside the library. A layer.cmake in the project's folder can then add to that target.
function(strata_add_layer name)
  set(folder "${STRATA_OUTPUT_DIR}/layers")
  set(exports "${STRATA_RUNTIME_DIR}/cmake/exports.map")
  file(GLOB_RECURSE own_sources CONFIGURE_DEPENDS "${STRATA_PROJECT_DIR}/src/*.cpp")
  file(GLOB_RECURSE generated_sources CONFIGURE_DEPENDS "${STRATA_GENERATED_DIR}/*.cpp")
  set(sources ${own_sources} ${generated_sources})

  add_library(layer MODULE ${sources})
  strata_optimize_lightly(entry_points.cpp)
  set_target_properties(layer PROPERTIES OUTPUT_NAME "${name}" LIBRARY_OUTPUT_DIRECTORY "${folder}" LINK_DEPENDS "${exports}")
  target_include_directories(layer PRIVATE "${STRATA_PROJECT_DIR}/src")
  target_link_libraries(layer PRIVATE "${STRATA_RUNTIME_LIBRARY}" Threads::Threads ${CMAKE_DL_LIBS})
  if(WIN32)
    # src/platform/ marks the export and keeps the library loaded.
    set_target_properties(layer PROPERTIES PREFIX "")
    target_link_options(layer PRIVATE LINKER:--undefined=vkNegotiateLoaderLayerInterfaceVersion)
    target_link_libraries(layer PRIVATE ws2_32)
    set(manifest_sources "${STRATA_GENERATED_DIR}/manifests/windows")
  else()
    target_link_options(layer PRIVATE
      "LINKER:--version-script=${exports}"
      LINKER:--undefined=vkNegotiateLoaderLayerInterfaceVersion
      LINKER:--no-undefined
      # The loader unloads a layer with its last instance. Staying keeps the capture, the frame count and exit handlers.
      LINKER:-z,nodelete)
    set(manifest_sources "${STRATA_GENERATED_DIR}/manifests")
  endif()

  # Only our own layers are built into the runtime's folder. A user's files may share private names.
  if(STRATA_OUTPUT_DIR STREQUAL STRATA_RUNTIME_BUILD_DIR)
    strata_unite_folders(layer ${own_sources})
  endif()

  # An optimized build keeps each rule file apart, so that editing one rebuilds little.
  if(NOT STRATA_OPTIMIZES)
    set(rules ${generated_sources})
    list(FILTER rules INCLUDE REGEX "/generated/rules/")
    strata_unite_folders(layer ${rules})
  endif()

  # Parsing these takes longer than compiling a small file, and they take three such files' time to precompile.
  list(LENGTH sources count)
  if(count GREATER 8)
    target_precompile_headers(layer PRIVATE <algorithm> <unordered_map> <strata/layer.h> <strata/modules/rules/tracked_objects.h> <vk/conditions.h>)
  endif()

  foreach(manifest "${name}.json" "implicit/${name}.json")
    add_custom_command(
      OUTPUT "${folder}/${manifest}"
      COMMAND "${CMAKE_COMMAND}" -E copy "${manifest_sources}/${manifest}" "${folder}/${manifest}"
      DEPENDS layer "${manifest_sources}/${manifest}"
      COMMENT "Writing ${manifest}"
      VERBATIM)
    list(APPEND manifests "${folder}/${manifest}")
  endforeach()
  add_custom_target(manifests ALL DEPENDS ${manifests})

  # The glob makes Ninja notice one that is added after the first build.
  file(GLOB additions CONFIGURE_DEPENDS "${STRATA_PROJECT_DIR}/layer.cmake")
  include("${STRATA_PROJECT_DIR}/layer.cmake" OPTIONAL)
endfunction()
