hedge_module(schema USES base word tree datatype)
