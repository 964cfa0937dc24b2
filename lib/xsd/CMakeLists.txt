hedge_module(xsd USES base word xml datatype schema)
