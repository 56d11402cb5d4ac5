strata_unite_folders(layer ${own_sources})
strata_link_spirv_validator(layer)
