list(FILTER generated_sources INCLUDE REGEX "/generated/rules/")
strata_unite_folders(layer ${generated_sources})
