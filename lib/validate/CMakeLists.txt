hedge_module(validate USES base word xml datatype schema)
