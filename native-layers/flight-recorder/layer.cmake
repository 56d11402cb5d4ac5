strata_unite_folders(layer ${own_sources})
