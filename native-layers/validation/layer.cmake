# The headers take longer to compile than most of these files, so each folder of src/ is compiled as one.
set_target_properties(layer PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

foreach(source ${sources})
  if(source MATCHES "/validation/src/([^/]+)/[^/]+$")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${CMAKE_MATCH_1}")
  endif()
endforeach()

# Only the validator: the optimizer would more than double the layer. exports.map hides its symbols.
find_library(STRATA_SPIRV_TOOLS NAMES "${CMAKE_STATIC_LIBRARY_PREFIX}SPIRV-Tools${CMAKE_STATIC_LIBRARY_SUFFIX}" REQUIRED)
target_link_libraries(layer PRIVATE "${STRATA_SPIRV_TOOLS}")
