hedge_module(compare USES base word xml datatype schema validate)
