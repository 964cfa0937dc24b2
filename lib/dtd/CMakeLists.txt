hedge_module(dtd USES base word xml datatype schema)
