hedge_module(compare USES base word tree xml datatype schema validate)
