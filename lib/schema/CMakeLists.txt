hedge_module(schema USES base word datatype)
