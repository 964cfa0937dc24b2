hedge_module(relaxng USES base word xml datatype schema)
