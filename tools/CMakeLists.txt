hedge_add_module_folders(.)
