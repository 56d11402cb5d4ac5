strata_unite_folders(layer ${own_sources})
strata_optimize_lightly(parameters/hooks.cpp)
strata_link_spirv_validator(layer)
