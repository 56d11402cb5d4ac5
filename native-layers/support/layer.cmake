set_target_properties(layer PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
strata_unite_folders(layer ${own_sources})
