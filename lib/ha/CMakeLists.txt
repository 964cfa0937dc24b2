hedge_module(ha USES base word tree datatype schema)
