hedge_module(convert USES base word tree xml datatype schema relaxng)
